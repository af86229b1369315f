import type { Recording } from "../../recording/format.ts";
import { holdingProcess, Session } from "../chain.ts";
import { openScope } from "../open.ts";
import { type SessionOptions, settingsFor } from "../options.ts";
import { Player, type ReplayResult } from "./player.ts";
import { SecretGuard } from "./secret-guard.ts";

export interface ReplayOptions extends SessionOptions {
  /** Where the app is now. Nothing then goes to the recorded origin, and secrets go only here. */
  baseUrl?: string;
  env: Record<string, string | undefined>;
}

/** A recording, ready to run. Making one throws if a secret that it needs is not set. */
export class Replay {
  readonly #length: number;
  readonly #player: Player;
  readonly #baseUrl: string | undefined;
  readonly #options: SessionOptions;
  /** The secrets that come from the environment, by variable name. */
  readonly #secrets = new Map<string, string>();

  constructor(recording: Recording, { baseUrl, env, ...options }: ReplayOptions) {
    this.#player = new Player(recording, options.driver === "browser");
    this.#length = recording.steps.length;
    this.#baseUrl = baseUrl;
    this.#options = options;
    const missing = new Set<string>();
    for (const [placeholder, secret] of this.#player.secrets) {
      const value = secret.madeUp ?? env[secret.env];
      if (value === undefined) missing.add(secret.env);
      else this.#player.values.set(placeholder, value);
      if (value && !secret.madeUp) this.#secrets.set(secret.env, value);
    }
    if (missing.size > 0)
      throw new Error(`Set ${[...missing].join(" and ")}: the recording does not keep secrets.`);
  }

  /** Reports each step as it ends, up to the first that fails. */
  async *run(): AsyncGenerator<ReplayResult & { index: number }> {
    const settings = settingsFor(this.#baseUrl ?? this.#player.origin, this.#options);
    if (settings.origin !== this.#player.origin) settings.formerOrigin = this.#player.origin;
    const isGuarded = this.#baseUrl !== undefined && this.#secrets.size > 0;
    const guard = isGuarded ? new SecretGuard(settings.origin, this.#secrets) : undefined;
    const scope = await holdingProcess(() => openScope({ ...settings, guard }));
    if (guard) scope.tab.driver = guard.around(scope.driver);
    try {
      for (let index = 0; index < this.#length; index++) {
        const { state, remarks } = await this.#player.play(scope, index);
        // Add the guard's refusals: browsers say only "blocked", and the step may pass regardless.
        const untold = [...(guard?.refusals ?? [])].filter(
          (each) => !String(remarks).includes(each),
        );
        guard?.refusals.clear();
        yield { index, state, remarks: [...untold, ...remarks] };
        if (state === "failed") return;
      }
    } finally {
      await new Session(scope).close();
    }
  }
}
