import { useEditorContext } from "@graphiql/react";
import { useEffect } from "react";

/** Wraps the query's long lines, since the editor shares the window with the map, and keeps them indented. */
export function useWrappedLines(): void {
  const { queryEditor } = useEditorContext({ nonNull: true });
  useEffect(() => {
    if (!queryEditor) return undefined;
    const indent = (_editor: unknown, { text }: { text: string }, { style }: HTMLElement): void => {
      const width = `${text.length - text.trimStart().length + 4}ch`;
      style.textIndent = `-${width}`;
      // CodeMirror's own padding is 4px.
      style.paddingLeft = `calc(4px + ${width})`;
    };
    queryEditor.on("renderLine", indent);
    queryEditor.setOption("lineWrapping", true);
    return () => queryEditor.off("renderLine", indent);
  }, [queryEditor]);
}

/** CodeMirror draws only the lines in sight, and notices no change of size but the window's. */
export function useRedrawOnResize(): void {
  const { queryEditor, responseEditor } = useEditorContext({ nonNull: true });
  useEffect(() => {
    const editors = [queryEditor, responseEditor].filter((editor) => editor !== null);
    const observer = new ResizeObserver(() => editors.forEach((editor) => editor.refresh()));
    for (const editor of editors) observer.observe(editor.getWrapperElement());
    return () => observer.disconnect();
  }, [queryEditor, responseEditor]);
}
