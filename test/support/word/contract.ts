// Two drafts of an agreement that differ in one of everything.
import * as w from "./content.ts";

const NOTICE = "Notices are given in writing to the addresses above.";

export const FIRST_DRAFT = [
  w.heading("Supply agreement"),
  w.p([
    "This agreement is between ",
    w.inlineControl("buyer", "Acme Ltd"),
    " and the seller. It begins on ",
    w.field("DATE", "1 May"),
    ".",
  ]),
  NOTICE,
  w.heading("Payment"),
  w.item([
    "The buyer pays within 30 days.",
    w.footnote("Counted from the invoice date."),
    " Late payment bears interest.",
  ]),
  w.item(["Prices include ", w.commented("all taxes", "Check this."), "."]),
  w.table(["Item", "Price"], ["Bolts", "1,200.00"], ["Nuts", "300.00"], ["Washers", "80.00"]),
  w.p([
    "See ",
    w.link("https://example.com/terms", "the terms"),
    " for details. Either party may end the agreement. Notice is one month.",
  ]),
  w.p([w.image("cc3333"), " The area grows as ", w.power("r", "2"), "."]),
  w.p(w.textBox("Draft for review")),
  "Signed by both parties.",
  w.section({ header: "Confidential", footer: w.p(["Page ", w.field("PAGE", "1")]) }),
];

export const SECOND_DRAFT = [
  w.heading("Supply agreement"),
  w.p([
    "This agreement is between ",
    w.inlineControl("buyer", "Apex Ltd"),
    " and the seller. It begins on ",
    w.field("DATE", "2 June"),
    ".",
  ]),
  w.heading("Payment"),
  w.item(["Invoices are sent by email.", w.endnote("Or by post on request.")]),
  w.item([
    "The buyer pays within 45 days.",
    w.footnote("Counted from the delivery date."),
    " Late payment bears ",
    w.bold("interest"),
    ".",
  ]),
  w.item(["Prices include ", w.commented("all taxes", "Check this."), "."]),
  w.table(["Item", "Price"], ["Bolts", "1,250.00"], ["Washers", "80.00"], ["Screws", "95.00"]),
  w.p(["See ", w.link("https://example.com/terms-2", "the terms"), " for details."]),
  "Either party may end the agreement. Notice is one month.",
  w.p([w.image("3333cc"), " The area grows as ", w.power("r", "3"), "."]),
  w.p(w.textBox("Final draft for review")),
  NOTICE,
  w.p("Signed by both parties.", w.val("jc", "center")),
  w.section({ header: "Strictly confidential", footer: w.p(["Page ", w.field("PAGE", "2")]) }),
];
