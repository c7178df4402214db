import { API_PATH, type Api } from "../protocol.js";

/** Rejects with the server's own message. */
export async function ask<Name extends keyof Api>(
  name: Name,
  input: Parameters<Api[Name]>[0],
): Promise<ReturnType<Api[Name]>> {
  const response = await fetch(`${API_PATH}/${name}`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(input),
  });
  const body: unknown = await response.json();
  if (!response.ok) throw new Error((body as { errors: { message: string }[] }).errors[0]?.message);
  return body as ReturnType<Api[Name]>;
}

export const socketUrl = (path: string): string => location.origin.replace(/^http/, "ws") + path;
