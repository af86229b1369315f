import type { JSX } from "preact";
import { Notice } from "../shared/components/notice.tsx";

export interface Question {
  message: string;
  /** The id and the text of the confirm button. */
  id: string;
  answer: string;
  run(): Promise<void>;
}

interface Props {
  question: Question;
  attempt(work: Promise<unknown>): void;
  onClose(): void;
}

export function Confirm({ question, attempt, onClose }: Props): JSX.Element {
  function agree(): void {
    onClose();
    attempt(question.run());
  }
  return (
    <Notice message={question.message}>
      <button type="button" id={question.id} class="primary" onClick={agree}>
        {question.answer}
      </button>
      <button type="button" onClick={onClose}>
        Cancel
      </button>
    </Notice>
  );
}
