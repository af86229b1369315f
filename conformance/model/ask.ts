import { UsageError } from "../../src/system/errors.ts";
import type { Site } from "../site.ts";
import type { Answer } from "./answer.ts";
import type { Question } from "./questions.ts";

export type Answered = Question & { answer: Answer };

/** Puts the questions to the real libraries. */
export async function ask(site: Site, questions: Question[]): Promise<Answered[]> {
  site.remove("answers.json");
  site.write("questions.json", JSON.stringify(questions));
  const output = await site.mix(["test", "test/questions_test.exs"]);
  const answers = site.read("answers.json");
  if (!answers) throw new UsageError(`The libraries gave no answers:\n${output}`);
  return JSON.parse(answers).map((answer: Answer, index: number) => ({
    ...questions[index],
    answer,
  }));
}
