// A key is a person's prefix and an item's name, as in "muster.of.engine1/board/7". Earlier releases used
// the same keys in localStorage, so they must not change.

const ALL_PEOPLE = "muster.of.";

export const prefixOf = (username: string) => `${ALL_PEOPLE}${encodeURIComponent(username)}/`;
export const isPersonal = (key: string) => key.startsWith(ALL_PEOPLE);

const folderOf = (key: string) => key.split("/")[1];

/** An entry or a photo that the server does not have yet. */
export const isUnsent = (key: string) => ["queue", "photos"].includes(folderOf(key) ?? "");
export const isPhotoFile = (key: string) => folderOf(key) === "photo-files";
export const isBoard = (key: string) => folderOf(key) === "board";
/** Unsent entries, unsent photos and unread warnings exist nowhere else. Everything else can be fetched again. */
export const isIrreplaceable = (key: string) =>
  isUnsent(key) || isPhotoFile(key) || folderOf(key) === "warnings";
