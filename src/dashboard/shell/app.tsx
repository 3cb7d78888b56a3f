import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import type { Me } from "../api/types.ts";
import { Dialogs, Modal } from "../components/dialog.tsx";
import { Loaded } from "../components/states.tsx";
import { Toasts } from "../components/toast.tsx";
import { useLoad } from "../state/load.ts";
import { lapse, me, signedIn } from "../state/session.ts";
import { SIGN_IN_TITLE } from "../views/sign-in/panel.tsx";
import { SignIn } from "../views/sign-in/sign-in.tsx";
import { Shell } from "./shell.tsx";

export function App(): VNode {
  const [caller, lapsed] = [me.use(), lapse.use()];
  return (
    <>
      {caller ? <Shell /> : <Door />}
      <Dialogs />
      {/* Laid over the view and not in its place, so that whatever was typed there is kept. */}
      {caller && lapsed && (
        <Modal class="door" labelledBy={SIGN_IN_TITLE}>
          <SignIn again />
        </Modal>
      )}
      <Toasts />
    </>
  );
}

function Door() {
  const caller = useLoad<Me>("/auth/me");
  useEffect(() => {
    if (caller.data) signedIn(caller.data);
  }, [caller.data]);
  return (
    <main class="door">{caller.error?.status === 401 ? <SignIn /> : <Loaded from={caller}>{() => null}</Loaded>}</main>
  );
}
