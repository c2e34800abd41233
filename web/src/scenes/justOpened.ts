import { personalStore } from "../live/leaving";

/** The scene that this person has just opened, until the dispatch screen has turned to it. */
export const justOpened = personalStore<number | null>(null);
