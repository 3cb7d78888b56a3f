import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api } from "../../api/client.ts";
import { Button } from "../../components/button.tsx";
import { Input } from "../../components/fields.tsx";
import { type Entries, Form } from "../../components/form.tsx";
import { Notice } from "../../components/states.tsx";
import { me, signedIn } from "../../state/session.ts";

type Step = "ask" | "mailed" | "handed";

/** Signing in with a code, from a mail or from an admin. */
export function CodeForm({ canMail }: { canMail: boolean }): VNode {
  const [step, setStep] = useState<Step>(canMail ? "ask" : "handed");

  async function submit({ text }: Entries) {
    const email = text("email");
    if (step !== "ask") return signedIn(await api.post("/auth/code/verify", { email, code: text("code") }));
    await api.post("/auth/code", { email });
    setStep("mailed");
  }

  const other = canMail && (
    <Button kind="quiet" onClick={() => setStep(step === "ask" ? "handed" : "ask")}>
      {step === "ask" ? "I have a code" : "Ask for a new code"}
    </Button>
  );
  return (
    <Form action={step === "ask" ? "Email me a code" : "Sign in"} submit={submit} others={other}>
      {!canMail && <Notice tone="info">No email sender is set up. Ask an admin for a one-time code.</Notice>}
      <Input label="Email address" name="email" type="email" autocomplete="email" initial={me.get()?.email} required />
      {step === "mailed" && (
        <Notice tone="good">If that address belongs to a user, a code is on its way. It lasts ten minutes.</Notice>
      )}
      {step !== "ask" && (
        <Input
          label="Code"
          name="code"
          autocomplete="one-time-code"
          inputMode={step === "mailed" ? "numeric" : "text"}
          placeholder={step === "mailed" ? "Six digits" : "XXXX-XXXX-XXXX"}
          ref={canMail ? focus : undefined}
          required
        />
      )}
    </Form>
  );
}

function focus(input: HTMLInputElement | null) {
  input?.focus();
}
