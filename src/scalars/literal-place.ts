import { TokenKind, type ValueNode } from "graphql";

/**
 * Where a literal stands among its field's arguments, such as `input[1].born`. graphql-js tells a scalar nothing of
 * that, so the tokens before it are read backwards. A variable's default, or a document with no locations, has none.
 */
export function placeOf({ loc }: ValueNode): string | undefined {
  let [place, closed, items] = ["", 0, 0];
  let name: string | undefined;
  for (let token = loc?.startToken.prev; token && token.kind !== TokenKind.EQUALS; token = token.prev) {
    const { kind } = token;
    if (kind === TokenKind.BRACE_R || kind === TokenKind.BRACKET_R) items += Number(closed++ === 0);
    else if (closed > 0) closed -= Number(kind === TokenKind.BRACE_L || kind === TokenKind.BRACKET_L);
    else if (kind === TokenKind.BRACKET_L) [place, items] = [`[${items}]${place}`, 0];
    else if (kind === TokenKind.BRACE_L) [place, items, name] = [`.${name}${place}`, 0, undefined];
    else if (kind === TokenKind.PAREN_L) return `${name}${place}`;
    else if (kind === TokenKind.COLON) name ??= token.prev?.value;
    else if (kind !== TokenKind.DOLLAR && kind !== TokenKind.COMMENT) items++;
  }
  return undefined;
}
