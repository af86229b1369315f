import type { Recording } from "../recording/format.ts";
import { holdingProcess, Session } from "./chain.ts";
import { openScope } from "./open.ts";
import { type SessionOptions, settingsFor } from "./options.ts";
import { type Outcome, Player } from "./player.ts";

export interface ReplayOptions extends SessionOptions {
  /** Where the app is now. Nothing is then sent to the recorded origin. */
  baseUrl?: string;
  env: Record<string, string | undefined>;
}

/** A recording, ready to run. Making one throws if a secret that it needs is not set. */
export class Replay {
  readonly #length: number;
  readonly #player: Player;
  readonly #baseUrl: string;
  readonly #options: SessionOptions;

  constructor(recording: Recording, { baseUrl, env, ...options }: ReplayOptions) {
    this.#player = new Player(recording, options.driver === "browser");
    this.#length = recording.steps.length;
    this.#baseUrl = baseUrl ?? this.#player.origin;
    this.#options = options;
    const missing = new Set<string>();
    for (const [placeholder, secret] of this.#player.secrets) {
      const value = secret.madeUp ?? env[secret.env];
      if (value === undefined) missing.add(secret.env);
      else this.#player.values.set(placeholder, value);
    }
    if (missing.size > 0)
      throw new Error(`Set ${[...missing].join(" and ")}: the recording does not keep secrets.`);
  }

  /** Reports each step as it ends, up to the first that fails. */
  async *run(): AsyncGenerator<Outcome & { index: number }> {
    const settings = settingsFor(this.#baseUrl, this.#options);
    if (settings.origin !== this.#player.origin) settings.formerOrigin = this.#player.origin;
    const scope = await holdingProcess(() => openScope(settings));
    try {
      for (let index = 0; index < this.#length; index++) {
        const report = await this.#player.play(scope, index);
        yield { index, ...report };
        if (report.state === "failed") return;
      }
    } finally {
      await new Session(scope).close();
    }
  }
}
