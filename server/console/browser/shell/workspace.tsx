import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { EditorStage } from '../editor/editor-stage.js';
import { Blind } from '../stage/blind.js';
import { LiveStage } from '../stage/live-stage.js';
import { connection } from '../state/connection.js';
import { route } from '../state/route.js';
import { selected, target } from '../state/session.js';
import { DisplayStrip } from './display-strip.js';
import { Tabs } from './tabs.js';
import { Terminal } from './terminal.js';

function Stage(): VNode {
  const display = selected.value;
  if (!display) return connection.value.state === 'Connecting' ? <section id="stage" /> : <Blind />;
  const Chosen = route.value.tab === 'design' ? EditorStage : LiveStage;
  return <Chosen key={display.id} display={display} />;
}

/** The display on one side, where it stays in view, and the tabs on the other. */
export function Workspace({ isStale }: { isStale: boolean }): VNode {
  const id = target.value;
  useEffect(() => {
    document.title = id ? `${id} · lcdhub` : 'lcdhub';
  }, [id]);
  return (
    <main id="console" class={isStale ? 'stale' : undefined} data-tab={route.value.tab}>
      <div class="bench">
        <DisplayStrip />
        <Stage />
        <Terminal />
      </div>
      <Tabs />
    </main>
  );
}
