export { compare, merge } from "./text.ts";
