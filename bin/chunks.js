// Loads the chunks in dist/ with the bytecode that the build left beside them. Compiling them anew would take
// longer than a small comparison does. Node has a cache of its own only from version 22.
const { existsSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const DIST = join(__dirname, "../dist");
const loaded = new Map();

/** Another Node finds none, and compiles the source as usual. */
const bytecodeFileOf = (file) => `${file}.${process.version}-${process.arch}.bytecode`;

function compile(filename) {
  const bytecode = bytecodeFileOf(filename);
  return new Script(
    `(function (exports, require, __filename, __dirname) {${readFileSync(filename, "utf8")}\n})`,
    {
      filename,
      cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined,
    },
  );
}

/** What `require` is within a chunk. */
function load(id) {
  if (!id.startsWith("./")) return require(id);
  if (!loaded.has(id)) {
    const [file, exports] = [join(DIST, id), {}];
    loaded.set(id, exports);
    try {
      compile(file).runInThisContext()(exports, load, file, DIST);
    } catch (error) {
      loaded.delete(id);
      throw error;
    }
  }
  return loaded.get(id);
}

/** Bytecode cannot call `import()`, so the build has the chunks call this. */
load.import = (id) => import(id);

module.exports = { bytecodeFileOf, compile, load };
