import type { Event, Severity } from "../lifecycle/events.ts";
import type { Message, SendContext, SendResult } from "./channel.ts";
import { abridge, linesOf, type Notice, noticeOf } from "./notice.ts";

const RANK: Record<Severity, number> = { critical: 0, warning: 1, info: 2 };

/** How a service takes notices. */
export interface Format<Payload> {
  render(notices: Notice[]): Payload;
  /** Whether the service accepts the payload and shows all of it. */
  fits(payload: Payload, notices: Notice[]): boolean;
  send(payload: Payload, eventIds: string[]): Promise<SendResult>;
}

/** As few messages as the format allows, most urgent first, with each event in exactly one. */
export function groupIntoMessages<Payload>(events: Event[], context: SendContext, format: Format<Payload>): Message[] {
  const fits = (notices: Notice[]) => format.fits(format.render(notices), notices);
  const notices = events.map((event) => fitAlone(noticeOf(event, context.settings.dashboardUrl), fits));

  const groups: Notice[][] = [];
  for (const notice of notices.sort(byUrgency)) {
    const last = groups.at(-1);
    if (last && fits([...last, notice])) last.push(notice);
    else groups.push([notice]);
  }
  return groups.map((group) => {
    const eventIds = group.map(({ event }) => event.id);
    return { eventIds, send: () => format.send(format.render(group), eventIds) };
  });
}

/** A name that can be taken this minute goes ahead of everything. Equals keep their order. */
function byUrgency(a: Notice, b: Notice): number {
  const rank = ({ event, severity }: Notice) => (event.event === "available" ? -1 : RANK[severity]);
  return rank(a) - rank(b);
}

/** An event is sent or not as a whole, so one that is too large for any message is abridged rather than split. */
function fitAlone(notice: Notice, fits: (notices: Notice[]) => boolean): Notice {
  let fitted = notice;
  let room = linesOf(notice).join("").length;
  while (room > 0 && !fits([fitted])) {
    room = Math.floor(room * 0.85);
    fitted = abridge(notice, room);
  }
  return fitted;
}
