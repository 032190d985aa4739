export const FILE_TYPES = ["text", "xml", "binary", "zip", "word"] as const;
export type FileType = (typeof FILE_TYPES)[number];

/** From a name's ending, like `.xml`, or a whole name, like `web.config`, to its type. All in lower case. */
export type FileTypeTable = ReadonlyMap<string, FileType>;

const ENDINGS: Partial<Record<FileType, string>> = {
  xml:
    "xml xsd xsl xslt wsdl rng sch svg xhtml xaml axaml resx resw xlf xliff plist storyboard xib " +
    "csproj vbproj fsproj vcxproj sqlproj wixproj proj props targets nuspec slnx wxs pom iml " +
    "rss atom kml gpx dita ditamap tmx bpmn xbrl fxml",
  zip: "zip jar war ear apk nupkg epub xlsx xlsm pptx odt ods odp",
  word: "docx docm dotx dotm doc",
  binary: "pdf png jpg jpeg gif webp ico gz bz2 xz 7z exe dll class",
};

const XML_NAMES = ["app.config", "nuget.config", "packages.config", "web.config"];

export const BUILT_IN_FILE_TYPES: FileTypeTable = new Map([
  ...FILE_TYPES.flatMap(
    (type) => ENDINGS[type]?.split(" ").map((ending) => [`.${ending}`, type] as const) ?? [],
  ),
  ...XML_NAMES.map((name) => [name, "xml"] as const),
]);

/** The longest match wins: the whole name, then `.tar.gz`, then `.gz`. */
export function fileTypeOf(path: string, table: FileTypeTable): FileType | undefined {
  const name = path.toLowerCase().split(/[/\\]/).at(-1)!;
  for (let at = 0; at >= 0; at = name.indexOf(".", at + 1)) {
    const type = table.get(name.slice(at));
    if (type) return type;
  }
  return undefined;
}
