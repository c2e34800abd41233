import { useEffect, useState } from "preact/hooks";
import { get, NoAnswer, request } from "../api/http";
import type { Schemas } from "../api/types";
import { go } from "../shell/router";
import { signedIn } from "../shell/session";
import { WorkAccount } from "../signon/WorkAccount";
import { closeDialog, Dialog } from "../ui/dialog";
import { password, text } from "../ui/fields";
import { showForm } from "../ui/form";
import { Button, ButtonRow, Facts, Strip } from "../ui/parts";
import { toast } from "../ui/toasts";
import { type NewPassword, newPasswordFields, requireMatch, UsernameToSave } from "./newPassword";
import "../styles/account.css";

type Account = Schemas["OwnAccount"];
type Edit = Schemas["AccountEdit"];

export function MyAccount() {
  const [account, setAccount] = useState<Account | Error | null>(null);
  useEffect(() => void get<Account>("account/").then(setAccount, setAccount), []);
  return (
    <Dialog title="My account">
      {!account && <p class="intro">Waiting for the server…</p>}
      {account instanceof Error ? (
        <Strip variant="warning" role="alert">
          {account instanceof NoAnswer
            ? "No connection. Try again when the signal is back."
            : account.message}
        </Strip>
      ) : (
        account && (
          <div class="my-account">
            <Facts
              of={{
                Username: account.username,
                Email: account.email || "None",
                Phone: account.phone || "None",
              }}
            />
            <ButtonRow>
              <Button onClick={() => changeDetails(account)}>Change email or phone</Button>
              {account.has_password && (
                <Button onClick={() => changePassword(account)}>Change password</Button>
              )}
            </ButtonRow>
            <Button icon="alarm" onClick={openPages}>
              My pages
            </Button>
            {signedIn().sign_on && <WorkAccount />}
          </div>
        )
      )}
    </Dialog>
  );
}

function openPages(): void {
  closeDialog();
  go("/paging");
}

/** It is sent once, because a repeat would give a current password that no longer is. */
async function save(edit: Partial<Edit>, saved: string, unanswered: string): Promise<void> {
  await request("POST", "account/", edit).catch((error) => {
    throw error instanceof NoAnswer ? new NoAnswer(unanswered) : error;
  });
  toast({ text: saved, tone: "done" });
}

export function changeDetails(account: Account, afterward?: () => Promise<unknown>): void {
  showForm<Edit>({
    title: "Email and phone",
    fields: ({ email }) => [
      text("email", "Email", { hint: "A link goes here if you forget your password." }),
      text("phone", "Phone"),
      email !== account.email &&
        account.has_password &&
        password("password", "Current password", { required: true }),
    ],
    edits: { email: account.email, phone: account.phone },
    submit: "Save",
    send: (edit) => save(edit, "Saved.", "No connection, so this may not have been saved. Try again."),
    afterward,
  });
}

function changePassword({ username }: Account): void {
  showForm<NewPassword & { password: string }>({
    title: "Change password",
    intro: (
      <>
        This signs you out on your other devices.
        <UsernameToSave username={username} />
      </>
    ),
    fields: [password("password", "Current password", { required: true }), ...newPasswordFields()],
    submit: "Change password",
    send: async (given) =>
      save(
        { password: given.password, new_password: requireMatch(given) },
        "Your password is changed.",
        "No connection, so this may not have been saved. If you are signed out, sign in with the new password.",
      ),
  });
}
