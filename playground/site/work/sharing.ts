import { element, onPress } from "../dom.ts";
import { attempt, notify } from "../notices.ts";
import type { Desk } from "./desk.ts";
import { fragmentOf, workInFragment } from "./link.ts";

export function offerSharing(desk: Desk): void {
  onPress("share", () => attempt(() => share(desk)));
  addEventListener("hashchange", () => attempt(() => openLink(desk)));
  attempt(() => openLink(desk));
}

async function share(desk: Desk): Promise<void> {
  const link = new URL(await fragmentOf(desk.work), location.href).href;
  const field = element("input", { readonly: "", "aria-label": "Link", value: link });
  const show = (text: string): void => {
    notify(text, field);
    field.focus();
    field.select();
  };
  show("This link holds your program as it is now.");
  try {
    await navigator.clipboard.writeText(link);
    show("Copied! This link holds your program as it is now.");
  } catch {
    // Not every page may use the clipboard. The link is selected, to be copied by hand.
  }
}

async function openLink(desk: Desk): Promise<void> {
  const work = await workInFragment(location.hash);
  if (!work) return;
  desk.bring(work);
  // Otherwise a reload would open the link again, in place of the edits made since.
  history.replaceState(null, "", location.pathname + location.search);
  notify(`Opened \`${desk.work.name}\` from a link. Your other work is in My programs.`);
}
