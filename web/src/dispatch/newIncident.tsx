import { newKey, post, Refusal } from "../api/http";
import type { PostBody, Schemas } from "../api/types";
import { sizeUpNext } from "../command/screen";
import { codeOptions, fetchDirectory, leadAgencies } from "../incident/forms/shared";
import { type Directory, keptDirectory, searchesOf } from "../live/directory";
import { go } from "../shell/router";
import { signedIn } from "../shell/session";
import { showMenu, whileLoading } from "../ui/dialog";
import { checkbox, choice, count, decimal, optionsOf, text, textArea } from "../ui/fields";
import { showForm } from "../ui/form";
import { INCIDENT_TYPES } from "../ui/labels";
import { showError } from "../ui/toasts";

type NewIncident = PostBody<"incidents/">;
type Entered = NewIncident & { on_scene?: boolean; more?: boolean };

export function showNewIncident(onOpened: (id: number) => void): void {
  // An iPad raises its keyboard only for a field that gets the focus straight from the tap.
  const kept = signedIn().me.role === "responder" && keptDirectory();
  if (kept) showCallForm(kept, onOpened);
  else whileLoading(fetchDirectory()).then((directory) => showCallForm(directory, onOpened), showError);
}

function showCallForm(directory: Directory, onOpened: (id: number) => void): void {
  const { me } = signedIn();
  const responder = me.role === "responder";
  const leads = leadAgencies(directory.agencies, me);
  const search = {
    ...searchesOf(directory).leads,
    picked: (found: Schemas["AgencyListing"]) => leads.push(found),
  };
  // Among hundreds of agencies, a guess would send the call to the wrong town.
  const usualLead = search.leftOut
    ? undefined
    : (leads.find(({ kind }) => kind === "fire") ?? leads[0])?.code;
  const districts = (lead: unknown) => [
    ...new Set(leads.flatMap(({ code, districts }) => (!search.leftOut || code === lead ? districts : []))),
  ];
  // One key for the form, so that submitting again after a lost reply opens no second incident.
  let key = newKey();

  function arriveAt(id: number, onScene?: boolean): void {
    if (!onScene) return onOpened(id);
    sizeUpNext.set(id);
    go(`/incidents/${id}/command`);
  }

  async function open(entered: Entered, confirmed: string[]): Promise<void> {
    const { on_scene, more: _, ...call } = { ...entered, note: entered.note?.trim() || undefined };
    if (!(call.agency ?? usualLead)) throw new Error("Choose the lead agency.");
    try {
      const { id } = await post("incidents/", { ...call, agency: call.agency ?? usualLead, confirmed }, key);
      arriveAt(id, on_scene);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      key = newKey(); // The server remembers a refusal by its key.
      if (error.code !== "same_address") throw error;
      const { incident, number } = error.body;
      showMenu(
        "This call may already be open",
        [
          typeof incident === "number" && [`Go to #${number}`, () => onOpened(incident)],
          ["Open a second incident", () => open(entered, [error.code]).catch(showError)],
        ],
        <p class="intro">{error.message}</p>,
      );
    }
  }

  showForm<Entered>({
    title: "New incident",
    fields: ({ agency, more = !responder }) => [
      text("address", "Address", { required: true }),
      choice("type", "Type", optionsOf(INCIDENT_TYPES)),
      (!responder || !leads.length) &&
        choice("agency", "Lead agency", codeOptions(leads), {
          hint: leads.length ? undefined : "Add an agency first, under Administration.",
          search,
        }),
      responder && checkbox("on_scene", "I am on scene: size up next"),
      checkbox("drill", "This is a drill"),
      responder && checkbox("more", "Add the caller, a note or other details"),
      !!more && text("cross_streets", "Cross streets"),
      !!more && text("place_name", "Place name"),
      !!more && text("caller_name", "Caller's name"),
      !!more && text("caller_phone", "Callback number"),
      !!more && textArea("note", "Call note", { max: 20_000 }),
      !!more &&
        text("district", "District or zone", { options: districts(agency).map((name) => [name, name]) }),
      !!more && count("vehicles", "Vehicles"),
      !!more && decimal("lat", "Latitude"),
      !!more && decimal("lon", "Longitude", { hint: "Muster uses these to find the nearest hospitals." }),
    ],
    values: { agency: usualLead, on_scene: responder },
    submit: "Open incident",
    send: (entered) => open(entered, []),
  });
}
