// The design system's components, in one import. The page at /design shows each in every state.

export * from "./Button";
export * from "./ButtonGroups";
export * from "./Card";
export * from "./Choice";
export * from "./Empty";
export * from "./Facts";
export * from "./Panel";
export * from "./Rows";
export * from "./Strip";
export * from "./Tag";
export * from "./triageColors";
export * from "./UnitChip";
