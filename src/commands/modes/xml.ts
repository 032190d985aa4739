export { compare } from "./text.ts";
