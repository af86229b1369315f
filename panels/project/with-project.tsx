import { type ComponentChildren, createContext, type JSX } from "preact";
import { useMemo } from "preact/hooks";
import { useHandler } from "../shared/hooks/use-handler.ts";
import { ProjectSettingsContext } from "../shared/hooks/use-settings.ts";
import { type TabProject, useProject } from "./hooks/use-project.ts";
import { ProjectBar } from "./project-bar.tsx";
import "./project.css";

export const ProjectContext = createContext<
  Partial<Pick<TabProject, "link" | "status" | "origin" | "assignOrigin">>
>({});

/** Provides the tab's project and its settings as context, and shows the project bar. */
export function WithProject(props: { tabId: number; children: ComponentChildren }): JSX.Element {
  const project = useProject(props.tabId);
  const { link, status, origin, paired } = project;
  const assignOrigin = useHandler(project.assignOrigin);
  const connected = useMemo(() => ({ link, status, origin, assignOrigin }), [link, status, origin]);
  const change = useHandler(project.changeSettings);
  const settings = useMemo(
    () => status && { info: status, chosen: paired?.settings ?? {}, change },
    [status, JSON.stringify(paired?.settings)],
  );
  return (
    <ProjectContext.Provider value={connected}>
      <ProjectSettingsContext.Provider value={settings}>
        {props.children}
      </ProjectSettingsContext.Provider>
      <ProjectBar project={project} />
    </ProjectContext.Provider>
  );
}
