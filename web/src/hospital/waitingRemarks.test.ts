import { expect, test } from "vitest";
import type { Patient } from "../api/types";
import { quoted, unanswered } from "../patient/conversation";
import type { Listed } from "./arrivals";
import type { Waiting } from "./waitingNotices";
import { leads, type Written, writtenOn } from "./waitingRemarks";

const crew = (text: string) => ({
  id: text,
  text,
  hospital: "UNIV",
  from_hospital: false,
  at: "2027-01-02T12:00:00Z",
});
const nurse = (text: string, ...answers: string[]) => ({ ...crew(text), from_hospital: true, answers });
const patient = (replies: object[], more: object = {}) =>
  ({ id: "1", status: "en_route", hospital: "UNIV", alert: "general", replies, ...more }) as Patient;
const board = (more: object = {}) => ({ incident: { drill: false }, me: {}, state: { notice: {} }, ...more });
const written = (text: string, more: object = {}, on = board()) =>
  writtenOn([{ board: on, patient: patient([crew(text)], more) } as Listed], ["stemi"])[0] as Written;

test("a message waits until the other side answers, and Copy needs no answer", () => {
  const waiting = (replies: object[], more?: object) =>
    (["crew", "hospital"] as const).map((from) => quoted(unanswered(patient(replies, more), from)));
  expect(waiting([crew("A"), crew("A"), crew("B"), crew("Copy")])).toEqual(['"A" "B"', ""]);
  expect(waiting([crew("A"), nurse("B", "A")])).toEqual(["", '"B"']);
  expect(waiting([crew("A"), crew("B"), nurse("Copy", "A")])).toEqual(['"B"', ""]);
  expect(waiting([crew("A"), nurse("Copy", "A")])).toEqual(["", ""]);
  expect(waiting([crew("A")], { status: "received" })).toEqual(["", ""]);
  expect(waiting([nurse("A")], { hospital: "VALLEY" })).toEqual(["", ""]);
});

test("a call for help always sounds, and typed words sound if their kind of alert does", () => {
  expect(written("Need security").loud).toBe(true);
  expect(written("Has a dog").loud).toBe(false);
  expect(written("Has a dog", { alert: "stemi" }).loud).toBe(true);
  expect(written("Patient is better", { alert: "stemi" }).loud).toBe(false);
  const sittingOut = board({ state: { notice: { 1: { patient: "1", quiet: true } } } });
  expect(written("Need security", {}, sittingOut).loud).toBe(false);
});

test("a message never stands in front of a real alarm, nor of anything if it cannot be read", () => {
  const notice = (loud: boolean, on = board()) => ({ board: on, notice: {}, loud }) as Waiting;
  const worse = written("Patient is worse");
  expect(leads(worse, notice(true))).toBe(false);
  expect(leads(worse, notice(false))).toBe(true);
  expect(leads(worse, notice(true, board({ incident: { drill: true } })))).toBe(true);
  const hallway = board({ me: { display: { hides_names: true } } });
  expect(leads(written("Patient is worse", {}, hallway), notice(false))).toBe(true);
  expect(leads(written("Hidden", { alert: "stemi" }, hallway), notice(false))).toBe(false);
});
