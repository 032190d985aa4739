// The templates that are the same in every stylesheet, but for its namespaces. Only those in use are written.
import type { Mapping } from "../mapping/mapping.ts";
import { locationTemplates } from "./locations.ts";
import {
  apply,
  attribute,
  call,
  choose,
  constant,
  copyOf,
  forEach,
  type Node,
  type Tag,
  template,
  valueOf,
  variable,
  when,
  xsl,
} from "./tags.ts";
import { stringOf, type XPaths } from "./xpath.ts";

export const HELPER_NAMES = [
  "start",
  "content",
  "lead",
  "tail",
  "namespace",
  "declare",
  "qname",
  "locations",
];
const LOCATIONS = "@xsi:schemaLocation | @xsi:noNamespaceSchemaLocation";
const PREVIOUS = "preceding-sibling::node()[1]";

type Makers = Record<string, () => Node[]>;

export class Helpers {
  private readonly used = new Set<string>();
  private readonly moves: readonly (readonly [from: string, to: string])[];

  constructor(
    private readonly mapping: Mapping,
    private readonly xpaths: XPaths,
  ) {
    this.moves = [...mapping.namespaces.moves];
  }

  call(name: "start" | "content" | "lead" | "tail" | "namespace" | "declare" | "qname"): Tag {
    this.used.add(name);
    return call(name);
  }

  apply(select: string, mode: "keep" | "remarks" | "dropped"): Tag {
    this.used.add(mode);
    return apply(select, mode);
  }

  /** Writes a type's name as the value of `xsi:type`. */
  typeAttribute({ uri, local }: { uri: string; local: string }): Node[] {
    return [...this.declaration(uri), attribute("xsi:type", [constant(this.xpaths.name({ uri, local }))])];
  }

  /** In this order, a helper is made before those that it calls. */
  templates(): Node[] {
    const copying = [...this.copies(), ...this.instanceAttributes()];
    const optional = Object.entries({ ...this.forContent(), ...this.forLeads(), ...this.forNames() });
    return [...copying, ...optional.flatMap(([name, make]) => (this.used.has(name) ? make() : []))];
  }

  private forContent(): Makers {
    const namespaces = this.namespaces("[name()]");
    return {
      start: () => [
        { comment: "What any element may have, whatever its type." },
        template({ name: "start" }, [namespaces, apply(LOCATIONS)]),
      ],
      content: () => [
        { comment: "All that is in an element, as it is." },
        template({ name: "content" }, [namespaces, apply("@* | node()")]),
      ],
      dropped: () => [
        { comment: "Says what was left out." },
        template({ match: "node() | @*", mode: "dropped" }, [xsl("message", {}, droppedMessage())]),
      ],
    };
  }

  /** They walk back a node at a time: a key would make xsltproc slow on long documents. */
  private forLeads(): Makers {
    return {
      keep: () => [
        { comment: "A child that stays as it is." },
        template({ match: "*", mode: "keep" }, [this.call("lead"), apply(".")]),
      ],
      remarks: () => [
        { comment: "The comments before an element that has no place of its own any more." },
        template({ match: "* | text()", mode: "remarks" }, unlessElement(PREVIOUS, [apply(".", "remarks")])),
        template({ match: "comment() | processing-instruction()", mode: "remarks" }, [
          this.call("lead"),
          xsl("copy"),
        ]),
      ],
      tail: () => [
        { comment: "What follows the last child." },
        template({ name: "tail" }, unlessElement("node()[last()]", [this.call("lead"), xsl("copy")])),
      ],
      lead: () => [
        { comment: "Text, comments and white space travel with the element that follows them." },
        template({ name: "lead" }, unlessElement(PREVIOUS, [call("lead"), xsl("copy")])),
      ],
    };
  }

  private forNames(): Makers {
    return {
      declare: () => [
        { comment: "Declares the prefix of the name that the current node has as its value." },
        this.byNamespace("declare", (to) => this.declaration(to), [
          copyOf("ancestor-or-self::*[1]/namespace::*[name()][. = $uri]"),
        ]),
      ],
      qname: () => [
        { comment: "That name, with the prefix of its new namespace." },
        this.byNamespace("qname", (to) => renamed(to && `${this.xpaths.prefix(to)}:`), [valueOf(".")]),
      ],
      namespace: () => [
        { comment: "The namespace of the name that the current node has as its value." },
        template({ name: "namespace" }, [
          variable("prefix", "substring-before(normalize-space(), ':')"),
          valueOf("ancestor-or-self::*[1]/namespace::*[name() = $prefix]"),
        ]),
      ],
    };
  }

  /** Copies an element into the namespace that it moves to, and goes on in `mode`. */
  elementCopy(mode?: string): readonly Node[] {
    const content = [apply("@*"), apply("node()", mode)];
    if (this.moves.length === 0) return [xsl("copy", {}, content)];
    const copy = (name: string, namespace: string): Node[] => [
      xsl("element", { name, namespace }, [this.namespaces(), ...content]),
    ];
    const cases = this.moves.map(
      ([from, to]) =>
        [
          `namespace-uri() = ${stringOf(from)}`,
          copy(to ? "{name()}" : "{local-name()}", to.replace(/[{}]/g, "$&$&")),
        ] as const,
    );
    return choose(cases, copy("{name()}", "{namespace-uri()}"));
  }

  private namespaces(predicate = ""): Tag {
    return copyOf(
      `namespace::*${predicate}${this.moves.map(([from]) => `[. != ${stringOf(from)}]`).join("")}`,
    );
  }

  /** XSLT 1.0 can declare a namespace only by copying a declaration, here one of the stylesheet's own. */
  declaration(uri: string): Node[] {
    return uri ? [copyOf(`document('')/*/namespace::${this.xpaths.prefix(uri)}`)] : [];
  }

  private copies(): Node[] {
    const attributes = this.moves.flatMap(([from, to]) =>
      from
        ? template({ match: `@${this.xpaths.prefix(from)}:*` }, [
            attribute(`${to && `${this.xpaths.prefix(to)}:`}{local-name()}`, [valueOf(".")]),
          ])
        : [],
    );
    return [
      {
        comment: `What needs no converting is copied${this.moves.length > 0 ? ", into its new namespace" : ""}.`,
      },
      template({ match: "*" }, this.elementCopy()),
      template({ match: "@* | comment() | processing-instruction()" }, [xsl("copy")]),
      ...attributes,
    ];
  }

  private instanceAttributes(): Node[] {
    const types =
      this.moves.length === 0
        ? []
        : [
            template({ match: "@xsi:type" }, [
              this.call("declare"),
              attribute("xsi:type", [this.call("qname")]),
            ]),
          ];
    return [...types, ...locationTemplates(this.mapping)];
  }

  private byNamespace(name: string, moved: (to: string) => Node[], otherwise: readonly Node[]): Tag {
    const cases = this.moves.map(([from, to]) => [`$uri = ${stringOf(from)}`, moved(to)] as const);
    return template({ name }, [
      xsl("variable", { name: "uri" }, [this.call("namespace")]),
      ...choose(cases, otherwise),
    ]);
  }
}

/** The local part of the name in the current node's value. */
export const LOCAL_PART =
  "substring(normalize-space(), string-length(substring-before(normalize-space(), ':')) + 1 + contains(., ':'))";

/** As a second predicate, the test makes libxml2 visit every sibling. As `not(self::*)`, the JDK gets it wrong. */
function unlessElement(select: string, body: readonly Node[]): readonly Node[] {
  return forEach(select, when("count(self::*) = 0", body));
}

function renamed(prefix: string): Node[] {
  return [valueOf(prefix ? `concat('${prefix}', ${LOCAL_PART})` : LOCAL_PART)];
}

function droppedMessage(): Node[] {
  return [
    constant("dropped "),
    ...forEach("ancestor-or-self::*", [valueOf("concat('/', name())")]),
    ...choose(
      [
        ["self::text()", [constant("/text()")]],
        ["not(self::*)", [valueOf("concat('/@', name())")]],
      ],
      [],
    ),
  ];
}
