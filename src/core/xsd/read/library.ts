// The global definitions of a schema and of every file that it includes, imports or redefines.
import { SCHEMA_NAMESPACE, XML_NAMESPACE } from "../../xml/syntax/names.ts";
import type { Source } from "../../xml/syntax/source.ts";
import { sourceOfText } from "../../xml/validate/schema.ts";
import { Budget, MOST_NODES } from "../limits.ts";
import { remembered } from "../memo.ts";
import { isSameName, keyOf, type Name } from "../model.ts";
import { namespaceText } from "../wildcards.ts";
import type { Finder } from "./finder.ts";
import { XmlNode } from "./node.ts";
import { type Definition, partsOf, refuseVersion, resolveName, type Scope } from "./syntax.ts";

const SPACES: Readonly<Record<string, Definition["space"]>> = {
  element: "element",
  attribute: "attribute",
  simpleType: "type",
  complexType: "type",
  group: "group",
  attributeGroup: "attribute group",
};
const REFERENCES = ["include", "import", "redefine"];
const REDEFINABLE = ["simpleType", "complexType", "group", "attributeGroup"];

const XML_SCHEMA = {
  name: "the xml namespace",
  text: `<schema xmlns="${SCHEMA_NAMESPACE}" targetNamespace="${XML_NAMESPACE}">
    <attribute name="lang"><simpleType><union memberTypes="language">
      <simpleType><restriction base="string"><enumeration value=""/></restriction></simpleType>
    </union></simpleType></attribute>
    <attribute name="space"><simpleType>
      <restriction base="NCName"><enumeration value="default"/><enumeration value="preserve"/></restriction>
    </simpleType></attribute>
    <attribute name="base" type="anyURI"/>
    <attribute name="id" type="ID"/>
    <attributeGroup name="specialAttrs">
      ${["base", "lang", "space", "id"].map((name) => `<attribute ref="xml:${name}"/>`).join("")}
    </attributeGroup>
  </schema>`,
};

export class Library {
  readonly main: Scope;
  private readonly budget: Budget;
  private readonly definitions = new Map<string, Definition>();
  private readonly roots = new Map<string, XmlNode>();
  private readonly seen = new Set<string>();
  private readonly withoutLocation = new Set<string>();

  constructor(
    source: Source,
    private readonly finder: Finder,
  ) {
    this.budget = new Budget(source.name, MOST_NODES, "nodes in the files of a schema");
    const root = this.rootOf(source);
    this.main = { root, namespace: root.get("targetNamespace") ?? "" };
    this.add(this.main);
  }

  all(): Definition[] {
    return [...this.definitions.values()];
  }

  /** The definition that `written` means at `node`. */
  find(space: Definition["space"], written: string, node: XmlNode, scope: Scope): Definition {
    const name = resolveName(written, node, scope);
    const { replaced } = scope;
    if (name.uri === XML_NAMESPACE)
      this.add({ root: this.rootOf(sourceOfText(XML_SCHEMA)), namespace: name.uri });
    const isSelf = replaced?.space === space && isSameName(replaced.name, name);
    // An element inside a redefined type has the new type.
    if (isSelf && node.name.local !== "element") return replaced;
    return (
      this.definitions.get(space + keyOf(name)) ??
      node.fail(`unknown ${space} "${written}"${this.hint(space, name)}`)
    );
  }

  private hint(space: string, { uri, local }: Name): string {
    const other = this.all().find((each) => each.space === space && each.name.local === local);
    if (other)
      return `: it is looked for in ${namespaceText(uri)}, but is in ${namespaceText(other.name.uri)}`;
    return this.withoutLocation.has(uri)
      ? `: ${uri} is imported without a location; use --schema-location ${uri}=FILE`
      : "";
  }

  private rootOf(source: Source): XmlNode {
    return remembered(this.roots, source.name, () => this.open(source));
  }

  private open(source: Source): XmlNode {
    const root = XmlNode.rootOf(source, this.finder.files.load);
    const { uri, local, qualified } = root.name;
    if (uri !== SCHEMA_NAMESPACE || local !== "schema")
      root.fail(`not an XML Schema: the root is ${qualified} in ${namespaceText(uri)}`);
    this.budget.spend(root.nodeCount);
    if (root.get("defaultAttributes") !== undefined) refuseVersion(root, "defaultAttributes");
    return root;
  }

  private add(scope: Scope): void {
    const identity = `${scope.namespace} ${this.finder.files.absolute(scope.root.file)}`;
    if (this.seen.has(identity)) return;
    this.seen.add(identity);
    const parts = partsOf(scope.root, [...REFERENCES, ...Object.keys(SPACES), "notation"]);
    for (const node of parts) if (node.name.local in SPACES) this.define(node, scope);
    for (const node of parts) if (REFERENCES.includes(node.name.local)) this.follow(node, scope);
  }

  private define(node: XmlNode, scope: Scope): void {
    const definition = definitionAt(node, scope);
    const { space, name } = definition;
    const earlier = this.definitions.get(space + keyOf(name))?.node;
    // Sets of schemas often carry one file in two places.
    if (earlier && (earlier.file === node.file || earlier.markup !== node.markup))
      node.fail(`the ${space} "${name.local}" is already defined at ${earlier.file}:${earlier.line}`);
    if (!earlier) this.definitions.set(space + keyOf(name), definition);
  }

  private follow(node: XmlNode, scope: Scope): void {
    const isImport = node.name.local === "import";
    const namespace = isImport ? (node.get("namespace") ?? "") : scope.namespace;
    const isBuiltIn = isImport && namespace === XML_NAMESPACE;
    const source = isBuiltIn ? sourceOfText(XML_SCHEMA) : this.finder.find(node);
    if (!source) {
      this.withoutLocation.add(namespace);
      return;
    }
    const root = this.rootOf(source);
    const found = root.get("targetNamespace") ?? "";
    if (found !== namespace && (isImport || found))
      node.fail(`${root.file} is for ${namespaceText(found)}, but ${namespaceText(namespace)} is expected`);
    this.add({ root, namespace });
    if (node.name.local === "redefine")
      for (const part of partsOf(node, REDEFINABLE)) this.redefine(part, scope);
  }

  private redefine(node: XmlNode, scope: Scope): void {
    const { space, name } = definitionAt(node, scope);
    const replaced =
      this.definitions.get(space + keyOf(name)) ??
      node.fail(`there is no ${space} "${name.local}" to redefine`);
    this.definitions.set(space + keyOf(name), definitionAt(node, { ...scope, replaced }));
  }
}

function definitionAt(node: XmlNode, scope: Scope): Definition {
  return {
    space: SPACES[node.name.local]!,
    name: { uri: scope.namespace, local: node.need("name") },
    node,
    scope,
  };
}
