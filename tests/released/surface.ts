/**
 * A surface lists what a user can name, one entry to a line: `path: alternative | alternative`.
 * A `!` after the path marks what the user must supply.
 */
export class Surface {
  entries = new Map();

  static parse(text) {
    const surface = new Surface();
    for (const line of text.split("\n").filter(Boolean)) {
      const [, path, mark, alternatives] = /^(.+?)(!?)(?:: (.*))?$/.exec(line);
      surface.add(path, { required: mark === "!", alternatives: alternatives?.split(" | ") });
    }
    return surface;
  }

  add(path, { required = false, alternatives = [] } = {}) {
    const known = this.entries.get(path);
    this.entries.set(path, {
      required: required || known?.required,
      alternatives: new Set([...(known?.alternatives ?? []), ...alternatives]),
    });
  }

  toString() {
    const lines = [...this.entries].map(([path, { required, alternatives }]) =>
      [path + (required ? "!" : ""), [...alternatives].sort().join(" | ")].filter(Boolean).join(": "),
    );
    return `${lines.join("\n")}\n`;
  }
}

/** A path less its last step, which is a `.member`, a `(parameter)` or a word of a command line. */
const parentOf = (path) => path.replace(/[.( ][^.( ]*$/, "");

/** What breaks the users of one printed surface in another. */
export function surfaceBreaks(releasedText, currentText) {
  const [released, current] = [releasedText, currentText].map((text) => Surface.parse(text).entries);
  const breaks = [];
  for (const [path, { alternatives }] of released) {
    if (!current.has(path)) breaks.push(`${path} was removed.`);
    else
      for (const alternative of alternatives)
        if (!current.get(path).alternatives.has(alternative)) breaks.push(`${path} lost ${alternative}.`);
  }
  for (const [path, { required }] of current)
    if (required && released.has(parentOf(path)) && !released.get(path)?.required)
      breaks.push(`${path} is now required.`);
  return breaks;
}
