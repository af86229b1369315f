import { describe } from "vitest";
import { DRIVERS, visitor } from "./drivers.ts";
import { acts } from "./shared/acts.ts";
import { assertions } from "./shared/assertions.ts";
import { responses } from "./shared/responses.ts";

describe.each(DRIVERS)("%s", (driver) => {
  for (const declare of [acts, assertions, responses]) declare(visitor(driver));
});
