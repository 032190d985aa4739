import { transformSync } from "esbuild";

/** In jest's sandbox each look at a global is a call into Node, which makes hot loops many times slower. */
const banner = "const { Math, Number } = globalThis;";

/** Strips the types for jest. */
export default {
  process: (source, sourcefile) =>
    transformSync(source, {
      sourcefile,
      banner,
      loader: "ts",
      format: "esm",
      target: "node20",
      sourcemap: "inline",
    }),
};
