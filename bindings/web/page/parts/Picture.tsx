/** An SVG that pans and zooms, by pointer and by keyboard. */

import { select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity, zoomTransform } from "d3-zoom";
import DOMPurify from "dompurify";
import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { save } from "../files.ts";
import { CopyButton } from "./controls.tsx";

/** Labels that are larger than this look like a mistake, even on a projector. */
const LARGEST_FIT = 1.5;
/** A picture that would be unreadable as a whole starts at its top, as wide as the frame. */
const SMALLEST_WHOLE = 0.35;
const MARGIN = 16;
const ZOOM_STEP = 1.4;
const PAN_STEP = 60;

const PANS: Record<string, [number, number]> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** The library escapes users' text. This is a second guard, since a link is anybody's. */
function sanitized(svg: string): SVGSVGElement | null {
  const fragment = DOMPurify.sanitize(svg, {
    USE_PROFILES: { svg: true },
    FORBID_TAGS: ["image"],
    FORBID_ATTR: ["href", "xlink:href"],
    ADD_ATTR: ["xlink:title"],
    RETURN_DOM_FRAGMENT: true,
  });
  return fragment?.querySelector("svg") ?? null;
}

export function Picture({ svg, name }: { svg: string; name: string }): VNode {
  const frame = useRef<HTMLDivElement>(null);
  const size = useRef({ width: 1, height: 1 });
  const behaviour = useMemo(() => zoom<HTMLDivElement, unknown>().scaleExtent([0.01, 40]), []);

  const fit = useMemo(
    () => (): void => {
      const box = frame.current;
      if (!box) return;
      const { width, height } = size.current;
      const across = Math.min(
        (box.clientWidth - 2 * MARGIN) / width,
        document.fullscreenElement ? Infinity : LARGEST_FIT,
      );
      const whole = Math.min(across, (box.clientHeight - 2 * MARGIN) / height);
      const scale = whole < SMALLEST_WHOLE ? Math.min(across, 1) : whole;
      const left = (box.clientWidth - width * scale) / 2;
      const top = Math.max((box.clientHeight - height * scale) / 2, MARGIN);
      behaviour.transform(select(box), zoomIdentity.translate(left, top).scale(scale));
    },
    [behaviour],
  );

  useLayoutEffect(() => {
    const box = frame.current;
    const drawing = sanitized(svg);
    if (!box || !drawing) return;
    // The drawing's own styles and ids stay out of the page.
    (box.shadowRoot ?? box.attachShadow({ mode: "open" })).replaceChildren(drawing);
    const { width, height } = drawing.viewBox.baseVal;
    size.current = { width: width || 1, height: height || 1 };
    drawing.style.cssText = `width:${width}px;height:${height}px;position:absolute;transform-origin:0 0;background:none`;
    behaviour.on("zoom", ({ transform: { x, y, k } }: D3ZoomEvent<HTMLDivElement, unknown>) => {
      drawing.style.transform = `translate(${x}px,${y}px) scale(${k})`;
    });
    select(box).call(behaviour);
    fit();
    const observer = new ResizeObserver(fit);
    observer.observe(box);
    return () => observer.disconnect();
  }, [svg, behaviour, fit]);

  const scale = (factor: number): void => {
    if (frame.current) behaviour.scaleBy(select(frame.current), factor);
  };

  const toggleFullScreen = (): void => {
    if (document.fullscreenElement) document.exitFullscreen();
    else frame.current?.parentElement?.requestFullscreen();
  };

  const press = (event: KeyboardEvent): void => {
    const [box, pan] = [frame.current, PANS[event.key]];
    if (!box || event.ctrlKey || event.metaKey || event.altKey) return;
    const step = PAN_STEP / zoomTransform(box).k;
    if (pan) behaviour.translateBy(select(box), pan[0] * step, pan[1] * step);
    else if (event.key === "+" || event.key === "=") scale(ZOOM_STEP);
    else if (event.key === "-") scale(1 / ZOOM_STEP);
    else if (event.key === "0") fit();
    else return;
    event.preventDefault();
  };

  return (
    <figure class="picture">
      <div
        class="frame"
        ref={frame}
        role="application"
        aria-label="Picture. Arrows pan, plus and minus zoom, and 0 fits."
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the keys that pan and zoom.
        tabIndex={0}
        onKeyDown={press}
      />
      <div class="bar">
        <button type="button" aria-label="Zoom out" onClick={() => scale(1 / ZOOM_STEP)}>
          −
        </button>
        <button type="button" aria-label="Zoom in" onClick={() => scale(ZOOM_STEP)}>
          +
        </button>
        <button type="button" onClick={fit}>
          Fit
        </button>
        {document.fullscreenEnabled && (
          <button type="button" onClick={toggleFullScreen}>
            Full screen
          </button>
        )}
        <CopyButton label="Copy SVG" text={() => svg} />
        <button type="button" onClick={() => save({ name: `${name}.svg`, text: svg })}>
          Save SVG
        </button>
      </div>
    </figure>
  );
}
