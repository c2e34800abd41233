import { personalStore } from "../live/leaving";
import { useStore } from "../live/store";
import { Dialog } from "./dialog";
import { Button, ButtonGrid } from "./parts";

/** The author went back from a question. There is nothing to tell them. */
export class Declined extends Error {}

interface Question {
  text: string;
  yes: string;
  answer(agreed: boolean): void;
}

const questions = personalStore<Question[]>([]);

/** Asks over whatever is open, so that going back finds a form as it was typed. */
export function ask(text: string, yes: string): Promise<void> {
  return new Promise((resolve, reject) => {
    function answer(agreed: boolean): void {
      questions.set(questions.value.filter((question) => question.answer !== answer));
      if (agreed) resolve();
      else reject(new Declined());
    }
    questions.set([...questions.value, { text, yes, answer }]);
  });
}

export function Questions() {
  const [first] = useStore(questions);
  if (!first) return null;
  const back = () => first.answer(false);
  return (
    <Dialog key={first.text} title="Are you sure?" close={back}>
      <p class="intro">{first.text}</p>
      <ButtonGrid>
        <Button onClick={back}>Go back</Button>
        <Button variant="caution" onClick={() => first.answer(true)}>
          {first.yes}
        </Button>
      </ButtonGrid>
    </Dialog>
  );
}
