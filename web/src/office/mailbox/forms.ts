import type { Schemas } from "../../api/types";
import { choice, decimal, newPassword, optionsOf, text } from "../../ui/fields";
import { showForm } from "../../ui/form";
import { change } from "../api";

export type Settings = Schemas["MailboxSettings"];
export type Edit = Schemas["MailboxEdit"];

export const ENCRYPTION = { tls: "TLS", starttls: "STARTTLS", none: "None" };

export function editAccount(route: string, settings: Settings, afterward: () => Promise<unknown>): void {
  const { host, port, security, username, folder, has_password } = settings;
  const where = { host, port, security, username };
  showForm<Edit>({
    title: "The mailbox's account",
    fields: (typed) => {
      const keepsPassword =
        has_password && Object.entries(where).every(([name, was]) => `${typed[name as "host"]}` === `${was}`);
      return [
        text("host", "Server", { required: true, hint: "Such as imap.gmail.com." }),
        choice("security", "Encryption", optionsOf(ENCRYPTION), {
          hint: "None works only on a private network.",
        }),
        decimal("port", "Port", {
          required: true,
          hint:
            typed.security === "tls" ? "Usually 993 with TLS." : "Usually 143 without TLS from the start.",
        }),
        text("username", "Username", { required: true, hint: "Usually the whole email address." }),
        newPassword("password", "Password", {
          required: !keepsPassword,
          hint: keepsPassword
            ? "Leave it blank to keep the one that is saved."
            : "Gmail needs an app password. Muster never shows it again.",
        }),
        text("folder", "Folder", { required: true }),
      ];
    },
    edits: { ...where, folder },
    submit: "Save and check",
    send: (given) => change(route, given),
    afterward,
  });
}

export const allowSender = (route: string) =>
  showForm<Edit>({
    title: "Allow a sender",
    fields: [
      text("allow", "Address or domain", {
        required: true,
        hint: "Such as cad@county.example, or county.example for everyone there. If pages are forwarded, allow whoever forwards them.",
      }),
    ],
    submit: "Allow",
    send: (given) => change(route, given),
  });

export const disallowSender = (route: string, sender: string) =>
  showForm({
    title: `Stop allowing ${sender}?`,
    intro: "Mail from there will open no call.",
    fields: [],
    submit: "Stop allowing",
    danger: true,
    send: () => change(route, { disallow: sender } satisfies Edit),
  });

export const editChecks = (route: string, { secret_word, verifier }: Settings) =>
  showForm<Edit>({
    title: "Checks against forgery",
    intro: "Use either or both. After a change, ask dispatch to send a test page.",
    fields: [
      text("secret_word", "Secret word", {
        hint: "8 or more letters and digits that must be in the address that dispatch sends to, as in pages+WORD@gmail.com.",
      }),
      text("verifier", "Verifying server", {
        hint: "Your own mail server's name, as it starts each Authentication-Results header. For Gmail, it is mx.google.com.",
      }),
    ],
    edits: { secret_word, verifier },
    submit: "Save",
    send: (given) => change(route, given),
  });

export const turnOff = (route: string) =>
  showForm({
    title: "Turn the mailbox off?",
    intro: "Pages that arrive while it is off will never open a call, and no alarm will say so.",
    fields: [],
    submit: "Turn off",
    danger: true,
    send: () => change(route, { on: false } satisfies Edit),
  });
