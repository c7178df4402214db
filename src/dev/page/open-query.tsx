import { useEditorContext, useExecutionContext, useSchemaContext } from "@graphiql/react";
import { createContext, useContext, useEffect, useRef, useState, type ReactNode } from "react";
import { activeTabStore } from "./fetcher.js";
import { countsStore, mapStore } from "./project.js";
import { firstQuery } from "./queries.js";
import { useStore } from "./store.js";

const OpenQuery = createContext<(query: string) => void>(() => undefined);

/** Puts a query in the editor and runs it. It takes a new tab unless this one holds nothing of the user's. */
export const useOpenQuery = (): ((query: string) => void) => useContext(OpenQuery);

/** Also opens the first query, where the project has no tour. */
export function OpenQueryProvider({ children }: { children: ReactNode }): ReactNode {
  const editor = useEditorContext({ nonNull: true });
  const execution = useExecutionContext({ nonNull: true });
  const { schema } = useSchemaContext({ nonNull: true });
  const { map } = useStore(mapStore);
  const counts = useStore(countsStore);
  const { queryEditor } = editor;
  const tab = editor.tabs[editor.activeTabIndex];
  const [pending, setPending] = useState<{ query: string; tabIndex: number }>();
  const lastWritten = useRef<string>();

  useEffect(() => activeTabStore.set(tab?.id ?? ""), [tab?.id]);

  useEffect(() => {
    if (!queryEditor || !schema || !map || !counts || lastWritten.current !== undefined) return;
    lastWritten.current = "";
    if (!queryEditor.getValue().trim())
      setPending({ query: firstQuery(schema, map, counts), tabIndex: editor.activeTabIndex });
  }, [queryEditor, schema, map, counts, editor.activeTabIndex]);

  // GraphiQL takes in an edit after a pause, and would send the earlier operation's name until the tab has the text.
  useEffect(() => {
    if (!pending || !queryEditor || editor.activeTabIndex !== pending.tabIndex) return;
    if (lastWritten.current !== pending.query || !queryEditor.getValue().trim()) {
      lastWritten.current = pending.query;
      queryEditor.setValue(pending.query);
    }
    if (tab?.query !== pending.query) return;
    setPending(undefined);
    execution.run();
  }, [pending, queryEditor, editor.activeTabIndex, tab?.query, execution]);

  const open = (query: string): void => {
    const current = queryEditor?.getValue() ?? "";
    const isFree = !current.trim() || current === lastWritten.current || current === query;
    execution.stop();
    if (!isFree) editor.addTab();
    setPending({ query, tabIndex: isFree ? editor.activeTabIndex : editor.tabs.length });
  };
  return <OpenQuery.Provider value={open}>{children}</OpenQuery.Provider>;
}
