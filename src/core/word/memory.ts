/** What a stage claims for each: roughly what it allocates, as measured on Node 20. */
export const BYTES_FOR = {
  /** With its text. */
  element: 250,
  attribute: 50,
  inline: 150,
  block: 1000,
  /** In a paragraph whose words are being lined up. */
  character: 150,
};
