import { accounts } from "./accounts.ts";
import { desk } from "./desk.ts";
import { events } from "./events.ts";
import { fields } from "./fields.ts";
import { forms } from "./forms.ts";
import { gestures } from "./gestures.ts";
import { habits } from "./habits.ts";
import { links } from "./links.ts";
import { older } from "./older.ts";
import { picked } from "./picked.ts";
import { records } from "./records.ts";
import { scripted } from "./scripted.ts";
import { widgets } from "./widgets.ts";

/** The flows that every target runs. */
export const flows = [
  ...links,
  ...fields,
  ...forms,
  ...events,
  ...records,
  ...accounts,
  ...habits,
  ...widgets,
  ...older,
  ...gestures,
  ...picked,
  ...desk,
];

export const allFlows = [...flows, ...scripted];
