import { z } from "zod";
import { type FieldPath, formatPath, InputError, quote, quoteAll } from "./errors.ts";
import { didYouMean } from "./nearest.ts";

type Issue = z.core.$ZodIssue;

const anyOptions = z.looseObject({});

/** Parses `value`, or throws an InputError for its first fault. `root` is where the value sits in the request. */
export function validate<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  root: FieldPath = [],
): z.output<Schema> {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  // Parsed again only on failure, because reporting inputs takes zod off its fast path.
  const issues = schema.safeParse(value, { reportInput: true, error: remedy }).error?.issues ?? parsed.error.issues;
  throw toInputError(issues, root);
}

/** Runs where the failing schema is still known, so it can offer that schema's keys. */
function remedy(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code !== "unrecognized_keys" || !(issue.inst instanceof z.ZodObject)) return undefined;
  const known = Object.keys(issue.inst.shape).filter((key) => key !== "$schema");
  return didYouMean(issue.keys[0], known) || ` The keys here are ${known.join(", ")}.`;
}

function toInputError(issues: Issue[], root: FieldPath): InputError {
  // A misspelled key also shows as a missing one beside it; the misspelling is the cause.
  const parent = formatPath(issues[0].path.slice(0, -1));
  const issue =
    issues.find(({ code, path }) => code === "unrecognized_keys" && formatPath(path) === parent) ?? issues[0];
  const path = [...root, ...issue.path];
  const field = formatPath(path) || "The document";
  const fault = (code: string, cause: string): InputError => new InputError(code, `${field} ${cause}.`, path);
  const found = describe(issue.input);

  switch (issue.code) {
    case "unrecognized_keys": {
      const message = `${field} has the unknown key ${quoteAll(issue.keys)}.${issue.message}`;
      return new InputError("unknown_key", message, [...path, issue.keys[0]]);
    }
    case "invalid_union": {
      if (issue.input === undefined) return fault("missing_field", "is missing");
      if (issue.discriminator !== undefined && "options" in issue) {
        // The path ends at the discriminator, but the input is the object that holds it.
        const input = (issue.input as Record<string, unknown>)[issue.discriminator];
        return toInputError([{ ...issue, code: "invalid_value", values: issue.options ?? [], input }], root);
      }
      const branch = closestBranch(issue.errors);
      return branch ? toInputError(branch, path) : fault("invalid_value", `cannot be ${found}`);
    }
    case "invalid_key":
    case "invalid_element":
      return toInputError(issue.issues, path);
    case "invalid_type":
      if (issue.input === undefined) return fault("missing_field", "is missing");
      return fault("invalid_value", `must be ${TYPE_NAMES[issue.expected] ?? issue.expected}, not ${found}`);
    case "invalid_value":
      if (issue.input === undefined) return fault("missing_field", "is missing");
      return fault("invalid_value", `must be one of ${issue.values.map(String).join(", ")}, not ${found}`);
    case "too_big":
      return fault("limit_exceeded", bound(issue, issue.inclusive ? "at most" : "under", issue.maximum));
    case "too_small":
      return fault("invalid_value", bound(issue, issue.inclusive ? "at least" : "above", issue.minimum));
    default:
      return fault("invalid_value", `is not valid: ${issue.message}`);
  }
}

const TYPE_NAMES: Record<string, string> = {
  number: "a finite number",
  int: "a whole number",
  string: "text",
  boolean: "true or false",
  array: "a list",
  tuple: "a list",
  object: "an object",
  record: "an object",
};

/** Of a union's alternatives, the one that the value most resembles. */
function closestBranch(branches: Issue[][]): Issue[] | undefined {
  const wrongKind = (issues: Issue[]): boolean => issues[0].code === "invalid_type" && issues[0].path.length === 0;
  const distance = (issues: Issue[]): number =>
    issues.reduce((sum, issue) => sum + (issue.code === "unrecognized_keys" ? 100 * issue.keys.length : 1), 0);
  return branches.filter((issues) => !wrongKind(issues)).sort((left, right) => distance(left) - distance(right))[0];
}

function bound({ input }: Issue, relation: string, limit: number | bigint): string {
  const shown = limit.toLocaleString("en-US", { maximumSignificantDigits: 16 });
  if (Array.isArray(input)) return `must have ${relation} ${shown} entries, not ${input.length}`;
  if (typeof input === "string") return `must have ${relation} ${shown} characters, not ${input.length}`;
  return `must be ${relation} ${shown}, not ${describe(input)}`;
}

function describe(value: unknown): string {
  if (typeof value === "string") return `the text ${quote(value)}`;
  if (Array.isArray(value)) return "a list";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

/** Each id's place in `items`. Throws if one repeats. */
export function indexById(items: readonly { id: string }[], path: FieldPath): Map<string, number> {
  const places = new Map<string, number>();
  items.forEach(({ id }, place) => {
    const first = places.get(id);
    if (first !== undefined) {
      const message = `The id ${quote(id)} is used twice: by ${formatPath([...path, first])} and ${formatPath([...path, place])}.`;
      throw new InputError("duplicate_id", message, [...path, place, "id"]);
    }
    places.set(id, place);
  });
  return places;
}

/** A job's options: those of the call, over any that the document carries. */
export function mergeOptions<Schema extends z.ZodType>(
  schema: Schema,
  carried: object | undefined,
  given: unknown,
): z.output<Schema> {
  const defined = Object.entries(validate(anyOptions, given ?? {}, ["options"])).filter(
    ([, value]) => value !== undefined,
  );
  return validate(schema, { ...carried, ...Object.fromEntries(defined) }, ["options"]);
}
