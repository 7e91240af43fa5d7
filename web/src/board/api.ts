// Addresses are relative, so that a proxy may serve the board under any path.

const TOKEN = "punctual-token";
export const NEEDS_TOKEN = "needs-token";

export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export interface Sending {
  body?: unknown;
  /** The revision that an edit is made on. */
  basis?: number;
  signal?: AbortSignal;
}

export const hasToken = () => localStorage.getItem(TOKEN) !== null;

export const saveToken = (token: string) => localStorage.setItem(TOKEN, token);

export const causeOf = (fault: unknown) => (fault instanceof Error ? fault.message : String(fault));

export async function send(method: string, path: string, { body, basis, signal }: Sending = {}): Promise<Response> {
  const headers: Record<string, string> = {};
  const isJson = body !== undefined && !(body instanceof FormData);
  if (hasToken()) headers.Authorization = `Bearer ${localStorage.getItem(TOKEN)}`;
  if (basis !== undefined) headers["If-Match"] = `"${basis}"`;
  if (isJson) headers["Content-Type"] = "application/json";
  const request = { method, headers, signal, body: isJson ? JSON.stringify(body) : (body as FormData | undefined) };
  const response = await fetch(`api/${path}`, request).catch(() => {
    throw new Refusal(0, "the server does not answer");
  });
  if (response.ok) return response;
  if (response.status === 401) dispatchEvent(new Event(NEEDS_TOKEN));
  const problem = await response.json().catch(() => ({}));
  throw new Refusal(response.status, problem.faults?.join("\n") ?? problem.detail ?? `status ${response.status}`);
}

export async function ask<T>(method: string, path: string, sending?: Sending): Promise<T> {
  return (await send(method, path, sending)).json();
}

export const get = <T>(path: string) => ask<T>("GET", path);

/** The data of each server-sent event. An EventSource could not send the token. */
export async function* events<T>(path: string, signal: AbortSignal): AsyncGenerator<T> {
  const reader = (await send("GET", path, { signal })).body?.pipeThrough(new TextDecoderStream()).getReader();
  let text = "";
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
    const lines = (text + chunk.value).split("\n");
    text = lines.pop() ?? "";
    for (const line of lines) if (line.startsWith("data:")) yield JSON.parse(line.slice("data:".length));
  }
}

export async function download(path: string, name: string) {
  const href = URL.createObjectURL(await (await send("GET", path)).blob());
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function formOf(files: File[], fields: Record<string, string | undefined> = {}): FormData {
  const form = new FormData();
  for (const file of files) form.append("files", file);
  for (const [name, value] of Object.entries(fields)) if (value) form.append(name, value);
  return form;
}
