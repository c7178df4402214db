/** A syntax tree takes some hundred times the memory of its text. */
const CACHED_CHARACTERS = 100_000;

/** Keeps what was made of a client's text. It starts afresh when its keys add up to too many characters. */
export class TextCache<T> {
  readonly #values = new Map<string, T>();
  #characters = 0;

  get(text: string): T | undefined {
    return this.#values.get(text);
  }

  set(text: string, value: T): T {
    if (text.length > CACHED_CHARACTERS || this.#values.has(text)) return value;
    if ((this.#characters += text.length) > CACHED_CHARACTERS) {
      this.#values.clear();
      this.#characters = text.length;
    }
    this.#values.set(text, value);
    return value;
  }
}
