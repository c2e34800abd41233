import { beforeEach, expect, test, vi } from "vitest";
import { openTab, server, wait } from "../testing/device";

const FILE = Uint8Array.from({ length: 300_000 }, (_, at) => at % 251);

/** The upload routes of the server. Anything else goes to the fake that takes actions. */
class Uploads {
  held = new Map<string, Uint8Array>();
  chunks: AbortSignal[] = [];
  /** Runs once a chunk has been stored, and may give another answer. */
  afterChunk: (signal: AbortSignal) => Promise<Response> | Response | undefined = () => undefined;

  fetch = async (url: string, options: RequestInit): Promise<Response> => {
    const [, key, offset] = /uploads\/(\w+)\/(?:\?offset=(\d+))?/.exec(url) ?? [];
    if (!key || !server.online) return server.fetch(url, options as never);
    let bytes = this.held.get(key) ?? new Uint8Array();
    if (Number(offset) === bytes.length) {
      bytes = new Uint8Array([...bytes, ...new Uint8Array(options.body as ArrayBuffer)]);
      this.held.set(key, bytes);
      this.chunks.push(options.signal as AbortSignal);
      const other = this.afterChunk(options.signal as AbortSignal);
      if (other) return other;
    }
    return Response.json({ offset: bytes.length, done: bytes.length === FILE.length, photo: 7 });
  };

  get whole(): number {
    return [...this.held.values()].filter((bytes) => bytes.join() === FILE.join()).length;
  }
}

let uploads: Uploads;
beforeEach(() => {
  uploads = new Uploads();
  vi.stubGlobal("fetch", uploads.fetch);
});

async function openWithUploads(username?: string) {
  const tab = {
    ...(await openTab(username)),
    ...(await import("./unsent")),
    ...(await import("./uploader")),
  };
  tab.queueVersion.set(tab.queueVersion.value + 1); // These modules were loaded after the storage was read.
  tab.whenPersonLeaves(tab.runUploads(async () => true));
  return { ...tab, take: () => tab.keepPhoto(1, { id: "3", tag: "1" }, "ecg", FILE.slice().buffer) };
}

const hanging = (signal: AbortSignal) =>
  new Promise<Response>((_, reject) => signal.addEventListener("abort", reject));

test("a photo goes on from the server's offset after a lost answer and a reload, and leaves nothing", async () => {
  const first = await openWithUploads();
  uploads.afterChunk = () => {
    server.online = false;
    return Promise.reject(new TypeError("Failed to fetch"));
  };
  first.take();
  await wait(5000);
  expect([uploads.chunks.length, Object.values(first.sending.value)[0]?.stalled]).toEqual([
    1,
    expect.any(String),
  ]);
  first.close();

  [server.online, uploads.afterChunk] = [true, () => undefined];
  const second = await openWithUploads();
  await wait(2000);
  expect([uploads.whole, second.sentPhotos.value.length, second.itemNames()]).toEqual([1, 1, []]);
});

test("an entry cuts off the chunk that is on its way, and the photo waits until the entry is sent", async () => {
  const tab = await openWithUploads();
  uploads.afterChunk = hanging;
  tab.take();
  await wait();
  server.intercept = () => Response.json({}, { status: 503 });
  tab.note("urgent");
  uploads.afterChunk = () => undefined;
  await wait(10_000);
  expect(uploads.chunks.map(({ aborted }) => aborted)).toEqual([true]);
  server.intercept = () => undefined;
  await wait(2000);
  expect([server.notes, uploads.whole]).toEqual([["urgent"], 1]);
});

test("a refused entry and a refused photo hold up no other photo, and the refusal is kept", async () => {
  const tab = await openWithUploads();
  const refusal = () => Response.json({ code: "damaged_photo", detail: "Damaged." }, { status: 400 });
  server.intercept = refusal;
  tab.note("refused");
  uploads.afterChunk = () => (uploads.held.size === 1 ? refusal() : undefined);
  tab.take();
  tab.take();
  await wait(4000);
  expect([uploads.whole, tab.unsentPhotos.value.map(({ failure }) => failure)]).toEqual([1, ["Damaged."]]);
  tab.unsentPhotos.value.forEach(tab.tryAgain);
  await wait(2000);
  expect([uploads.whole, tab.itemNames("photo")]).toEqual([2, []]);
});

test("the next person neither sees nor sends a photo, and it goes when its author is back", async () => {
  const author = await openWithUploads();
  server.online = false;
  author.take();
  await wait();
  author.close();
  server.online = true;
  const next = await openWithUploads("engine1");
  next.clearOthersItems();
  await wait(4000);
  expect([next.unsentPhotos.value, uploads.chunks, await next.countOthersEntries()]).toEqual([[], [], 1]);
  next.close();
  await openWithUploads();
  await wait(2000);
  expect(uploads.whole).toBe(1);
});

test("a photo whose file the device lost says so", async () => {
  const tab = await openWithUploads();
  server.online = false;
  tab.take();
  tab.itemNames("photo-files/").forEach(tab.removeItem);
  server.online = true;
  await wait(4000);
  expect(tab.unsentPhotos.value[0]?.failure).toBe("This device did not keep the photo. Take it again.");
});
