import { personalStore, whenPersonLeaves } from "../live/leaving";
import type { Fields, PostAnswer, PostBody, PostPath } from "./types";

const TIMEOUT_MS = 8000;
const DOWNLOAD_TIMEOUT_MS = 120_000;
const TOKEN = "muster.token";

/** The server said no. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    readonly body: Fields,
    /** How long to wait before trying again, where the server said. */
    readonly waitS = 0,
  ) {
    super(String(body.detail));
  }

  get code(): string {
    return String(this.body.code);
  }

  /** Where the server would go ahead if its author said yes. */
  get question(): { code: string; confirm: string } | undefined {
    return this.body.question ? { code: this.code, confirm: String(this.body.confirm) } : undefined;
  }
}

/** The server said nothing, so the request may or may not have arrived. */
export class NoAnswer extends Error {
  constructor(
    message = "No connection, so this may not have been sent. Use the radio, and check the board when the signal is back.",
  ) {
    super(message);
  }
}

/** The server is there, and failed on this one request. */
export class ServerFailure extends NoAnswer {}

export const csrfToken = () => /csrftoken=([^;]+)/.exec(document.cookie)?.[1] ?? "";

/** A demo role's token belongs to its tab. A guest's outlives the tab. Everyone else has a cookie. */
export const token = {
  get: () => sessionStorage.getItem(TOKEN) ?? localStorage.getItem(TOKEN),
  set: (value: string, where: Storage) => where.setItem(TOKEN, value),
  place: () => (sessionStorage.getItem(TOKEN) ? sessionStorage : localStorage),
  clear: (): void => token.place().removeItem(TOKEN),
  /** Changes with each sign-in. The session's cookie cannot be read, but the CSRF token is renewed with it. */
  fingerprint: (): string => token.get() ?? csrfToken(),
};

/** Why the server cannot save, such as a full disk. It is cleared by the next write that succeeds. */
export const serverFault = personalStore<string | null>(null);

export const sessionEvents = new EventTarget();

let signOutCount = 0;
whenPersonLeaves(() => signOutCount++);

/** A request never settles once its person has signed out, so the next person sees nothing of it. */
function forThisPerson<T>(answer: Promise<T>): Promise<T> {
  const asked = signOutCount;
  return answer.finally(() => (asked === signOutCount ? undefined : new Promise(() => {})));
}

/** crypto.randomUUID is missing over plain HTTP. */
export function newKey(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) =>
    byte.toString(16).padStart(2, "0"),
  ).join("");
}

async function send(
  method: string,
  path: string,
  body?: unknown,
  key?: string,
  signal = AbortSignal.timeout(TIMEOUT_MS),
): Promise<Response> {
  const headers = new Headers({ "X-CSRFToken": csrfToken() });
  if (token.get()) headers.set("Authorization", `Bearer ${token.get()}`);
  if (key) headers.set("Idempotency-Key", key);
  const isBytes = body instanceof ArrayBuffer;
  if (body) headers.set("Content-Type", isBytes ? "application/octet-stream" : "application/json");
  const options = { method, headers, body: isBytes ? body : body ? JSON.stringify(body) : null, signal };
  const response = await forThisPerson(fetch(`/api/v1/${path}`, options)).catch(() =>
    Promise.reject(new NoAnswer()),
  );
  if (response.ok && key) serverFault.set(null);
  if (response.ok) return response;
  const problem = await forThisPerson(response.json()).catch(() => null);
  if (response.status === 503 && key && problem?.detail) serverFault.set(problem.detail);
  if (response.status === 500) throw new ServerFailure(problem?.detail);
  if (response.status >= 500 || !problem?.code) throw new NoAnswer(problem?.detail);
  if (response.status === 401 && path !== "session/") sessionEvents.dispatchEvent(new Event("lapsed"));
  throw new Refusal(response.status, problem, Number(response.headers.get("Retry-After")));
}

export async function request<T>(
  method: string,
  path: string,
  body?: unknown,
  key?: string,
  signal?: AbortSignal,
): Promise<T> {
  const response = await send(method, path, body, key, signal);
  return response.status === 204
    ? (null as T)
    : forThisPerson(response.json()).catch(() => Promise.reject(new NoAnswer()));
}

export const get = <T>(path: string) => request<T>("GET", path);

/** Sends once more if the first try gets no answer. The key makes that harmless. */
export function requestWithRetry<T>(
  method: string,
  path: string,
  body: unknown,
  key: string,
  timeoutMs = TIMEOUT_MS,
): Promise<T> {
  const attempt = () => request<T>(method, path, body, key, AbortSignal.timeout(timeoutMs));
  return attempt().catch((error) => (error instanceof NoAnswer ? attempt() : Promise.reject(error)));
}

export const postWithRetry = <T>(path: string, body: unknown, key = newKey()) =>
  requestWithRetry<T>("POST", path, body, key);

export const post = <Path extends PostPath>(path: Path, body: PostBody<Path>, key?: string) =>
  postWithRetry<PostAnswer<Path>>(path, body, key);

export function saveFile(content: Blob, name: string): void {
  const link = Object.assign(document.createElement("a"), {
    href: URL.createObjectURL(content),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export async function getFile(
  path: string,
  signal = AbortSignal.timeout(DOWNLOAD_TIMEOUT_MS),
): Promise<Blob> {
  return (await send("GET", path, null, undefined, signal)).blob();
}

export async function download(path: string, name: string): Promise<void> {
  saveFile(await getFile(path), name);
}
