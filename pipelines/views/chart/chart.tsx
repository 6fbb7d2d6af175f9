import { useContext, useMemo, useRef } from "preact/hooks";
import { Button, Problem } from "../controls.js";
import { useAnswer, useSize } from "../hooks.js";
import { ShellContext } from "../shell.js";
import { draw, type Spec, toBase64 } from "./draw.js";
import { useThemeChanges } from "./theme.js";

export function Chart({ spec }: { spec: Spec }) {
  const shell = useContext(ShellContext);
  const canvas = useRef<HTMLDivElement>(null);
  const { width } = useSize(canvas);
  const version = useMemo(() => Math.random(), [spec]);
  const { value: view, error } = useAnswer(
    (signal) => {
      if (!canvas.current || width === 0) return undefined;
      const drawn = draw(canvas.current, spec, width);
      signal.addEventListener(
        "abort",
        () =>
          void drawn.then(
            (old) => old.finalize(),
            () => undefined,
          ),
      );
      return drawn;
    },
    [version, width, useThemeChanges()],
  );
  return (
    <figure class="chart">
      <div class="canvas" ref={canvas} />
      <Problem message={error && `This chart cannot be drawn: ${error}`} />
      {view && (
        <div class="saving">
          {(["svg", "png"] as const).map((format) => (
            <Button
              icon="download"
              label={`Save as ${format.toUpperCase()}`}
              onClick={async () =>
                shell("save", { name: `chart.${format}`, base64: await toBase64(view, format) })
              }
            >
              {format.toUpperCase()}
            </Button>
          ))}
        </div>
      )}
    </figure>
  );
}
