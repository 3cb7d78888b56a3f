import type { ComponentChildren, VNode } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { createStore } from "../state/store.ts";
import { Button } from "./button.tsx";
import { Form, type FormProps } from "./form.tsx";

interface Shown {
  title: string;
  content: VNode;
  wide: boolean;
}

const current = createStore<Shown | null>(null);

/** There is one dialog at a time, and a new one takes the last one's place. */
export function showDialog(title: string, content: VNode, wide: boolean = false): void {
  current.set({ title, content, wide });
}

export function closeDialog(): void {
  current.set(null);
}

addEventListener("hashchange", closeDialog);

export function Dialogs(): VNode | null {
  const shown = current.use();
  const id = useId();
  if (!shown) return null;
  return (
    <Modal key={shown.title} class={shown.wide ? "dialog wide" : "dialog"} labelledBy={id} onDismiss={closeDialog}>
      <h2 id={id}>{shown.title}</h2>
      {shown.content}
      <Button kind="quiet" icon="close" label="Close" onClick={closeDialog} />
    </Modal>
  );
}

interface ModalProps {
  class: string;
  labelledBy: string;
  /** Without it, the modal cannot be dismissed. */
  onDismiss?(): void;
  children: ComponentChildren;
}

export function Modal({ labelledBy, onDismiss, children, ...rest }: ModalProps): VNode {
  const ref = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    // Closing, unlike removing, gives the focus back to where it was.
    return () => dialog?.close();
  }, []);
  function onClose() {
    if (!ref.current?.isConnected) return;
    if (onDismiss) onDismiss();
    else ref.current.showModal();
  }
  return (
    <dialog ref={ref} class={rest.class} aria-labelledby={labelledBy} onClose={onClose}>
      {children}
    </dialog>
  );
}

/** A form that closes its dialog once it has been accepted, unless it has opened the next. */
export function DialogForm({ submit, ...form }: FormProps): VNode {
  const submitAndClose: FormProps["submit"] = async (entries) => {
    const shown = current.get();
    await submit(entries);
    if (current.get() === shown) closeDialog();
  };
  return <Form {...form} submit={submitAndClose} others={<Button onClick={closeDialog}>Cancel</Button>} />;
}

/** Asks before something that cannot be undone. */
export function askFirst(question: { title: string; effect: string; action: string; run(): unknown }): void {
  showDialog(
    question.title,
    <DialogForm action={question.action} kind="danger" submit={question.run}>
      <p>{question.effect}</p>
    </DialogForm>,
  );
}
