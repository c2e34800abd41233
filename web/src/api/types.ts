import type { components, operations, paths } from "./schema";

export type Schemas = components["schemas"];
export type State = Schemas["State"];
export type LogEvent = Schemas["Event"];
export type Done = Schemas["Done"];
export type Me = Schemas["Me"];
export type Overview = Schemas["Overview"];
export type Summary = Schemas["Summary"];
export type Unit = Schemas["UnitEntity"];
export type Command = Schemas["CommandEntity"];
export type Position = Schemas["PositionEntity"];
export type Patient = Schemas["PatientEntity"];
export type Hospital = Schemas["HospitalEntity"];
export type Notice = Schemas["NoticeEntity"];
export type Mayday = Schemas["MaydayEntity"];
export type Par = Schemas["ParEntity"];
export type Tray = Schemas["Tray"];
export type Prompt = Schemas["Prompt"];
export type Profile = Schemas["Profile"];
export type Color = NonNullable<Patient["category"]>;
export type CommandFunction = Unit["function"];

export type Action = Extract<keyof operations, `${string}.${string}`>;
/** The body of an action's request. */
export type FieldsOf<A extends Action> = NonNullable<
  operations[A]["requestBody"]
>["content"]["application/json"];
/** Some of an action's fields, such as those that a button gives to a form. */
export type Given<A extends Action> = Partial<FieldsOf<A>>;
/** For code that handles any action, and reads no field by name. */
export type Fields = Record<string, unknown>;

type Json<Message> = Message extends { content: { "application/json": infer Body } } ? Body : never;
type Posts = {
  [Url in keyof paths as Url extends `/api/v1/${infer Path}` ? Path : never]: paths[Url]["post"];
};

/** The routes that take a POST, without the API's prefix. Actions have `send` instead. */
export type PostPath = Exclude<
  { [Path in keyof Posts]: Posts[Path] extends undefined ? never : Path }[keyof Posts],
  `${string}{${string}`
>;
export type PostBody<Path extends PostPath> = Json<Posts[Path]["requestBody"]>;
export type PostAnswer<Path extends PostPath> = Json<
  Posts[Path]["responses"][(200 | 201) & keyof Posts[Path]["responses"]]
>;
