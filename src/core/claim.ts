// Documents are held in memory. Each stage claims its share first, so that too much is a refusal and no crash.

/** Throws `Trouble` unless about so many more bytes fit into the heap. */
export type Claim = (bytes: number) => void;
