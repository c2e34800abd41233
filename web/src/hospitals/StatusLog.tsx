import { useEffect, useState } from "preact/hooks";
import { get } from "../api/http";
import type { Schemas } from "../api/types";
import { Dialog, showDialog } from "../ui/dialog";
import { useSending } from "../ui/form";
import { dotted } from "../ui/format";
import { Problem } from "../ui/Problem";
import { Button, Empty, Row, Rows, Tag } from "../ui/parts";
import type { HospitalStatus } from "./feed";
import { pathOf } from "./report";

type Page = Schemas["StatusLog"];

export const showLog = (hospital: HospitalStatus) => showDialog(<StatusLog hospital={hospital} />);

function StatusLog({ hospital }: { hospital: HospitalStatus }) {
  const [log, setLog] = useState<Page | null>(null);
  const { run, busy, error } = useSending();
  const readMore = () =>
    run(async () => {
      const shown = log?.entries ?? [];
      const before = shown.length ? `?before=${shown.at(-1)?.seq}` : "";
      const page = await get<Page>(pathOf(hospital, "log") + before);
      setLog({ ...page, entries: [...shown, ...page.entries] });
    });
  useEffect(() => void readMore(), []);
  const when = new Intl.DateTimeFormat("en", {
    month: "short",
    day: "numeric",
    hour: "2-digit",
    minute: "2-digit",
    hourCycle: "h23",
    timeZone: hospital.timezone,
  });
  return (
    <Dialog title={`Status log: ${hospital.name}`}>
      {log?.entries.length === 0 && <Empty icon="log">Nothing has been reported yet.</Empty>}
      <Rows>
        {log?.entries.map(({ seq, at, text, actor_name, recorded_by_name, applied }) => (
          <Row
            key={seq}
            detail={dotted(
              when.format(new Date(at)),
              actor_name,
              recorded_by_name && `recorded by ${recorded_by_name}`,
            )}
          >
            {text} {!applied && <Tag variant="warning">Late, so not applied</Tag>}
          </Row>
        ))}
      </Rows>
      <footer>
        {error && <Problem error={new Error("The log could not be read. Check the connection.")} />}
        {(error || log?.more) && (
          <Button aria-busy={busy} onClick={readMore}>
            {error ? "Try again" : "Show older entries"}
          </Button>
        )}
      </footer>
    </Dialog>
  );
}
