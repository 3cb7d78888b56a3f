import type { Context } from "hono";
import { HTTPException } from "hono/http-exception";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import type { ZodError } from "zod";
import type { Refusal } from "../names/import/reading.ts";
import { MissingKeyError } from "../store/sealed.ts";

export interface FieldError {
  field: string;
  message: string;
}

/** A refusal that the caller can act on. Its message says what happened and what to do. */
export class ApiError extends Error {
  readonly status: ContentfulStatusCode;
  readonly code: string;
  readonly details: FieldError[];

  constructor(status: ContentfulStatusCode, code: string, message: string, details: FieldError[] = []) {
    super(message);
    this.status = status;
    this.code = code;
    this.details = details;
  }
}

export function invalid(field: string, message: string): ApiError {
  return new ApiError(400, "validation_failed", message, [{ field, message }]);
}

/** For a file that could not be read. */
export function badFile({ tooLarge, message }: Refusal): ApiError {
  return tooLarge ? new ApiError(413, "too_large", message) : invalid("file", message);
}

export function notFound(message: string): ApiError {
  return new ApiError(404, "not_found", message);
}

const MAX_DETAILS = 20;
const MAX_DETAIL_LENGTH = 600;

/** A path or a message can quote the request's own keys, however many and long they are. */
const clipped = (text: string) => (text.length > MAX_DETAIL_LENGTH ? `${text.slice(0, MAX_DETAIL_LENGTH)}…` : text);

export function fromZod({ issues }: ZodError): ApiError {
  const details = issues
    .slice(0, MAX_DETAILS)
    .map(({ path, message }) => ({ field: clipped(path.join(".")), message: clipped(message) }));
  const text = details.map(({ field, message }) => (field ? `${field}: ${message}` : message)).join("; ");
  return new ApiError(400, "validation_failed", text, details);
}

function explain(error: Error): ApiError {
  if (error instanceof ApiError) return error;
  if (error instanceof MissingKeyError) return new ApiError(503, "not_configured", error.message);
  if (error instanceof HTTPException && error.status === 415) {
    return new ApiError(415, "unsupported_media_type", "Send JSON, with the header Content-Type: application/json.");
  }
  if (error instanceof HTTPException && error.status < 500) {
    return new ApiError(error.status, "bad_request", error.message || "The request could not be read.");
  }
  console.error(JSON.stringify({ log: "error", message: error.message, stack: error.stack }));
  if (error.message.includes("free tier daily row")) {
    return new ApiError(503, "quota_exhausted", "Today's D1 quota is used up. It returns at 00:00 UTC.");
  }
  if (error.message.includes("no such table")) {
    return new ApiError(503, "not_configured", "The database has not been migrated. Run `npm run deploy`.");
  }
  return new ApiError(500, "internal_error", "Something failed inside Dropwatch. The Worker's log has the cause.");
}

export function answerError(error: Error, c: Context): Response {
  const { status, code, message, details } = explain(error);
  return c.json({ error: code, message, details }, status);
}
