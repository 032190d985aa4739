// ink lays out the frame: the title, dialogs, the status line and the hints. The rows between them
// go past it. They are cut to size already, and ink, which takes all text apart into cells, needs about
// 50 ms for a page of 200 by 50 and keeps each line that it ever measured.
import type * as Ink from "ink";
import type { ReactElement } from "react";

/** A frame's parts, painted. */
export interface Parts {
  width: number;
  title: string;
  dialog: string[] | undefined;
  status: string;
  hints: string;
}

/** Gives a function from the parts to their lines, from top to bottom. */
export async function loadLayout(): Promise<(parts: Parts) => string[]> {
  const ink = await import("ink");
  let output = "";
  // With `debug`, ink hands over each frame whole and at once. Otherwise it would wait for its next
  // turn, move the cursor, and draw nothing where `CI` is set.
  const page = { columns: 1, write: (frame: string) => (output = frame), on: ignore, off: ignore };
  const app = ink.render(<></>, {
    stdout: page as unknown as NodeJS.WriteStream,
    debug: true,
    patchConsole: false,
    isScreenReaderEnabled: false,
  });
  return (parts) => {
    page.columns = parts.width;
    app.rerender(<Layout ink={ink} {...parts} />);
    return output.split("\n");
  };
}

function Layout({ ink, width, title, dialog, status, hints }: Parts & { ink: typeof Ink }): ReactElement {
  const { Box, Text } = ink;
  return (
    <Box flexDirection="column" width={width}>
      <Text>{title}</Text>
      {dialog && (
        <Box flexDirection="column" borderStyle="round" paddingX={1}>
          {dialog.map((paragraph, index) => (
            <Text key={index}>{paragraph}</Text>
          ))}
        </Box>
      )}
      <Text>{status}</Text>
      <Text>{hints}</Text>
    </Box>
  );
}

function ignore(): void {
  // The page has no events.
}
