import { WorkerEntrypoint } from "cloudflare:workers";

export interface Mail {
  to: string;
  subject: string;
  text: string;
}

/** The Worker's EMAIL binding. The local `send_email` judges each message; one that it accepts is shown to Node. */
export class Mailbox extends WorkerEntrypoint<{ EMAIL: SendEmail; READER: Fetcher }> {
  async send(message: EmailMessageBuilder): Promise<EmailSendResult> {
    const { messageId } = await this.env.EMAIL.send(message);
    const recipients = [message.to ?? []].flat().map((to) => (typeof to === "string" ? to : to.email));
    const mail: Mail = { to: recipients.join(", "), subject: message.subject, text: message.text ?? "" };
    await this.env.READER.fetch("http://reader/", { method: "POST", body: JSON.stringify(mail) });
    return { messageId };
  }
}

/** workerd prints nothing of what a cron handler or a Durable Object throws, except to a tail. */
export default {
  tail(traces) {
    for (const { name, message, stack } of traces.flatMap((trace) => trace.exceptions)) {
      console.error(`Uncaught ${name}: ${message}${stack ? `\n${stack}` : ""}`);
    }
  },
} satisfies ExportedHandler;
