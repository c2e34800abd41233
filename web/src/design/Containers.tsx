import { Icon } from "../ui/Icon";
import { COLORS } from "../ui/labels";
import {
  Button,
  Card,
  ColorCount,
  ColorTag,
  Drill,
  Empty,
  Facts,
  NotSent,
  Panel,
  Row,
  Rows,
  Tag,
  UnitChip,
  UnitChips,
} from "../ui/parts";
import { doNothing, SideBySide, Specimen } from "./Specimen";

const timer = <span class="timer">2:05</span>;

export function Containers() {
  return (
    <>
      <Specimen title="Tag, ColorTag and ColorCount" use="A state in a word or two. A zero has no color.">
        <SideBySide>
          <Tag>Plain</Tag>
          <Tag variant="done" icon="check">
            Done
          </Tag>
          <Tag variant="warning">Warning</Tag>
          <Tag variant="alarm">Alarm</Tag>
          <Drill on />
          <NotSent />
        </SideBySide>
        <SideBySide>
          {[...COLORS, null].map((color) => (
            <ColorTag key={color} color={color} />
          ))}
        </SideBySide>
        <span class="color-counts">
          <ColorCount color="red" count={0} />
          <ColorCount color="yellow" count={5} />
          <ColorCount color="green" count={12} detail="3 on scene" />
        </span>
      </Specimen>
      <Specimen
        title="UnitChip"
        use="A unit in a list: normal, available, busy, waited for, and in a mayday."
      >
        <UnitChips>
          <UnitChip
            unit={{ label: "Engine 1", kind: "engine" }}
            detail="En route"
            timer={timer}
            onClick={doNothing}
          />
          <UnitChip
            unit={{ label: "Ladder 1", kind: "ladder" }}
            state="available"
            detail="Available"
            onClick={doNothing}
          />
          <UnitChip
            unit={{ label: "Tanker 1", kind: "tanker" }}
            state="busy"
            detail="Out of service"
            onClick={doNothing}
          />
          <UnitChip
            unit={{ label: "Medic 4", kind: "ambulance" }}
            state="waiting"
            detail="Dispatched"
            timer={timer}
            onClick={doNothing}
          />
          <UnitChip
            unit={{ label: "Rescue 1", kind: "rescue" }}
            state="mayday"
            detail="MAYDAY"
            onClick={doNothing}
          />
        </UnitChips>
      </Specimen>
      <Specimen title="Card" use="One thing in a list, which opens when it is tapped.">
        <div>
          <Card icon="fire" title="1420 Oak St" aside="13:37" onClick={doNothing}>
            <small>Normal</small>
          </Card>
          <Card icon="crash" title="Harbor Rd & 5th Ave" aside="13:12" chosen onClick={doNothing}>
            <small>Chosen</small>
          </Card>
          <Card icon="hazmat" title="9 Mill Rd" aside="12:58" state="alarm" onClick={doNothing}>
            <span class="tags">
              <Tag variant="alarm">PAR overdue</Tag>
            </span>
          </Card>
          <Card icon="medical" title="77 Elm St" aside="09:20" state="quiet" onClick={doNothing}>
            <small>Quiet</small>
          </Card>
        </div>
      </Specimen>
      <Specimen
        title="Panel, Row, Facts and Empty"
        use="A panel is a region that keeps its place, even when it is empty."
      >
        <Panel
          title="Rows"
          count={4}
          tools={
            <Button variant="quiet" icon="add" onClick={doNothing}>
              Add
            </Button>
          }
        >
          <Rows>
            <Row
              lead={<Icon name="engine" />}
              detail="No answer yet"
              actions={<Button onClick={doNothing}>Answer</Button>}
            >
              Two engines
            </Row>
            <Row
              urgency="alarm"
              actions={
                <Button variant="danger" onClick={doNothing}>
                  Call
                </Button>
              }
            >
              Alarm: the PAR is overdue
            </Row>
            <Row urgency="due" actions={<Button onClick={doNothing}>Relieve</Button>}>
              Due: Engine 1 has been on air for 12 min
            </Row>
            <Row urgency="suggested" actions={<Button onClick={doNothing}>Name</Button>}>
              Suggested: name a safety officer
            </Row>
          </Rows>
        </Panel>
        <Panel title="Structure fire, 1420 Oak St" icon="fire" subtitle="#26-0412 · opened 13:37">
          <Facts of={{ Strategy: "Offensive", Hazards: "Propane tank on the Charlie side" }} />
          <Empty>No action plan has been written.</Empty>
        </Panel>
        <Panel title="Waiting" count={0}>
          <Empty icon="triage">No patient is waiting.</Empty>
        </Panel>
      </Specimen>
    </>
  );
}
