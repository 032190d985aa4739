/** What the command line would report with exit status 2. */
export class DiffdogError extends Error {
  override name = "DiffdogError";
}
