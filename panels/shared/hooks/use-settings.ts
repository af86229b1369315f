import { createContext } from "preact";
import { useContext, useEffect, useMemo, useRef, useState } from "preact/hooks";
import { readSettings, type Settings, writeSettings } from "../../../src/extension/settings.ts";
import { optionsFor } from "../../../src/project/options.ts";
import type { ProjectInfo } from "../../../src/project/results.ts";
import { watchStorage } from "../watch-storage.ts";

interface ProjectSettings {
  info: ProjectInfo;
  /** The user's choices for this project, which win over its own defaults. */
  chosen: Settings;
  change(change: Settings): void;
}

/** Set in a panel that is connected to a project. */
export const ProjectSettingsContext = createContext<ProjectSettings | undefined>(undefined);

/**
 * The settings, and a function to change them. A connected project has its own, except for the two
 * that the recorder reads: `testIdAttribute` and `secretFields`.
 */
export function useSettings(): [Settings, (change: Settings) => void] {
  const [shared, changeShared] = useSharedSettings();
  const project = useContext(ProjectSettingsContext);
  const settings = useMemo(() => {
    if (!project) return shared;
    const { testIdAttribute, secretFields } = shared;
    const { info, chosen } = project;
    return { ...optionsFor(info, chosen), testIdAttribute, secretFields, project: info };
  }, [shared, project]);

  const update = (change: Settings) => {
    const isShared = "testIdAttribute" in change || "secretFields" in change;
    if (project && !isShared) project.change(change);
    else changeShared(change);
  };
  return [settings, update];
}

/** The choices that all views share. */
function useSharedSettings(): [Settings, (change: Settings) => void] {
  const [settings, setSettings] = useState<Settings>({});
  const edits = useRef(0);
  useEffect(() => {
    const refresh = async () => {
      const before = edits.current;
      const stored = await readSettings();
      // If the user changed a setting during the read, the stored settings are out of date.
      if (edits.current === before) setSettings(stored);
    };
    return watchStorage((key) => key === "settings", refresh);
  }, []);

  const update = (change: Settings) => {
    const changed = { ...settings, ...change };
    edits.current++;
    setSettings(changed);
    void writeSettings(changed);
  };
  return [settings, update];
}
