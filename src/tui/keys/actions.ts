// Everything that a key can do. The settings bind keys by these names, and `?` lists them from here.

interface Description {
  /** The first one is named in hints. */
  keys: readonly string[];
  help: string;
}

const does = (help: string, ...keys: string[]): Description => ({ keys, help });

export const ACTION_GROUPS = {
  Differences: {
    nextDifference: does("Next difference", "n", "alt+down"),
    previousDifference: does("Previous difference", "p", "alt+up"),
    firstDifference: does("First difference", "[", "alt+home"),
    lastDifference: does("Last difference", "]", "alt+end"),
    nextConflict: does("Next open conflict", "c"),
    previousConflict: does("Previous open conflict", "C"),
    firstConflict: does("First open conflict", "{"),
    lastConflict: does("Last open conflict", "}"),
  },
  Merging: {
    copyToRight: does("Copy to the right", ">", "alt+right"),
    copyToLeft: does("Copy to the left", "<", "alt+left"),
    copyAllToRight: does("Copy everything to the right", ")"),
    copyAllToLeft: does("Copy everything to the left", "("),
    takeLeft: does("Take the left side", "1"),
    takeRight: does("Take the right side", "2"),
    takeBoth: does("Take both, the left first", "3"),
    takeBothReversed: does("Take both, the right first", "4"),
    takeBase: does("Take the base", "0"),
    skip: does("Leave this alone", "space"),
    remove: does("Delete this", "d", "delete"),
    restore: does("Go back to what the rules say", "backspace"),
    map: does("Map two declarations to each other", "m"),
    unmap: does("Unmap", "M"),
    preview: does("See the script", "v"),
    apply: does("Review and apply", "a"),
    confirm: does("Apply what is shown", "y"),
    undo: does("Undo", "u", "ctrl+z"),
    redo: does("Redo", "U", "ctrl+y", "ctrl+r"),
    save: does("Save", "s", "ctrl+s"),
  },
  Editing: {
    editLine: does("Edit the line in place", "e"),
    insertAbove: does("Insert a line above", "I"),
    insertBelow: does("Insert a line below", "i"),
    editFile: does("Edit the file in $EDITOR", "E"),
    replace: does("Replace, by regular expression", "r"),
  },
  Finding: {
    find: does("Find, by regular expression", "/", "ctrl+f"),
    findNext: does("Find the next", "f", "f3"),
    findPrevious: does("Find the previous", "F", "shift+f3"),
    goToLine: does("Go to a line", ":", "ctrl+g"),
    bookmark: does("Set or clear a bookmark", "m"),
    nextBookmark: does("Next bookmark", "'"),
    previousBookmark: does("Previous bookmark", '"'),
  },
  Viewing: {
    open: does("Open or unfold", "enter"),
    fold: does("Fold or unfold what is equal", "z"),
    showEqual: does("Show or hide what is equal", "="),
    wrap: does("Wrap long lines", "w"),
    showWhitespace: does("Show spaces, tabs and line ends", "."),
    swapSides: does("Swap the sides", "x"),
    switchView: does("Switch between the text and the XML tree", "t"),
    showTable: does("Show repeated elements as a table", "T"),
    options: does("Options", "o"),
    reload: does("Read again and compare", "R", "f5"),
  },
  Moving: {
    up: does("Up", "up", "k"),
    down: does("Down", "down", "j"),
    left: does("Left", "left", "h"),
    right: does("Right", "right", "l"),
    pageUp: does("A page up", "pageup", "ctrl+b"),
    pageDown: does("A page down", "pagedown", "ctrl+d"),
    top: does("To the top", "home", "g"),
    bottom: does("To the bottom", "end", "G"),
    nextPane: does("Next pane", "tab"),
    previousPane: does("Previous pane", "shift+tab"),
  },
  General: {
    help: does("List the keys", "?", "f1"),
    quit: does("Go back, or quit", "q", "ctrl+c"),
  },
};

type Groups = typeof ACTION_GROUPS;
export type Action = { [Group in keyof Groups]: keyof Groups[Group] }[keyof Groups];

export const ACTIONS = Object.assign({}, ...Object.values(ACTION_GROUPS)) as Record<Action, Description>;

/** The keys that the user chose. They replace an action's own. */
export type Bindings = Partial<Record<Action, readonly string[]>>;

const NAMED_KEY = "up|down|left|right|home|end|pageup|pagedown|insert|delete|f[1-9]|f1[0-2]";

/** What a terminal can send. Ctrl with H, I, J or M arrives as Backspace, Tab or Enter. */
export const KEY_NAME = new RegExp(
  `^(?:(?:ctrl\\+)?(?:alt\\+)?(?:shift\\+)?(?:${NAMED_KEY})|shift\\+tab|escape|ctrl\\+[a-gkln-z]|(?:alt\\+)?(?:enter|tab|space|backspace|[^\\s\\p{C}]))$`,
  "u",
);
