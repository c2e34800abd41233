interface Props {
  label: string;
  value: string;
  set(text: string): void;
}

export function PasteBox({ label, value, set }: Props) {
  return (
    <label class="paste-box">
      <b>{label}</b>
      <textarea
        rows={5}
        spellcheck={false}
        value={value}
        onInput={(event) => set(event.currentTarget.value)}
      />
    </label>
  );
}
