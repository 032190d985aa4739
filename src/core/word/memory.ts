// Documents are held in memory. Each stage claims its share first, so that too much is a refusal and no crash.

/** Throws `Trouble` unless about so many more bytes fit into the heap. */
export type Claim = (bytes: number) => void;

/** Roughly what a stage allocates for each, as measured on Node 20. */
export const BYTES_FOR = {
  /** With its text. */
  element: 250,
  attribute: 50,
  inline: 150,
  block: 1000,
  /** In a paragraph whose words are being lined up. */
  character: 150,
};
