import { InputError } from "../core/errors.ts";
import { Kernel } from "./kernel.ts";

type Compile = () => Promise<WebAssembly.Module>;

const MOST_IDLE = 4;
/**
 * WASM memory never shrinks, so the idle instances may have this much between them. It holds one that has planned on a
 * large die, where touching fresh memory would cost more than a quick search.
 */
const MOST_IDLE_BYTES = 20 * 2 ** 20;

let compile: Compile | undefined;
let compiled: Promise<WebAssembly.Module> | undefined;
let idle: Kernel[] = [];

/** Sets the compiled kernel, or a function that compiles it on first use. Each runtime's entry point sets its own. */
export function useKernel(source: WebAssembly.Module | Compile): void {
  compile = typeof source === "function" ? (source as Compile) : async () => source;
  compiled = undefined;
  idle = [];
}

function kernelModule(): Promise<WebAssembly.Module> {
  if (!compile) throw new Error("No kernel is set. Call useKernel() with a compiled refabric.wasm.");
  compiled ??= compile().catch((error: unknown) => {
    compiled = undefined;
    throw error;
  });
  return compiled;
}

/** An instance that the caller keeps, for an object that outlives one call. */
export async function createKernel<Exports>(): Promise<Kernel<Exports>> {
  return new Kernel<Exports>(await WebAssembly.instantiate(await kernelModule(), {}));
}

/** Lends `use` an empty instance that no other call can see. One that may have trapped is never lent again. */
export async function withKernel<Exports, Result>(
  use: (kernel: Kernel<Exports>) => Result | Promise<Result>,
): Promise<Result> {
  const home = idle;
  const kernel = (home.pop() as Kernel<Exports> | undefined) ?? (await createKernel<Exports>());
  let sound = true;
  try {
    return await use(kernel);
  } catch (error) {
    sound = error instanceof InputError;
    throw error;
  } finally {
    const bytes = home.reduce((sum, { memoryBytes }) => sum + memoryBytes, kernel.memoryBytes);
    if (sound && home.length < MOST_IDLE && bytes <= MOST_IDLE_BYTES) {
      kernel.exports.reset();
      home.push(kernel);
    }
  }
}
