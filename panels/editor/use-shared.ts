import { useMemo, useRef } from "preact/hooks";
import type { Recording, Step } from "../../src/recording/format.ts";
import { hasSameValues } from "../shared/same-values.ts";

const texts = new WeakMap<Step, string>();

/**
 * The background answers with all-new objects. This keeps those that have not changed, so that an
 * edit is exported once, and only its own rows are drawn again.
 */
export function useShared(recording: Recording | undefined): Recording | undefined {
  const last = useRef(recording);
  return useMemo(() => {
    last.current = recording && last.current ? shared(last.current, recording) : recording;
    return last.current;
  }, [recording]);
}

function shared(old: Recording, fresh: Recording): Recording {
  const steps = fresh.steps.map((step, at) => {
    const before = old.steps[at];
    return before && isSameStep(before, step) ? before : step;
  });
  const header = ({ steps: _, pages: __, ...rest }: Recording) => JSON.stringify(rest);
  const same = hasSameValues(old.steps, steps) && hasSameValues(old.pages, fresh.pages);
  return same && header(old) === header(fresh) ? old : { ...fresh, steps };
}

export function isSameStep(one: Step, other?: Step): boolean {
  return one === other || (other !== undefined && textOf(one) === textOf(other));
}

function textOf(step: Step): string {
  const text = texts.get(step) ?? JSON.stringify(step);
  texts.set(step, text);
  return text;
}
