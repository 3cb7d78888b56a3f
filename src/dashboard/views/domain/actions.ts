import { api, path } from "../../api/client.ts";
import type { Checked, Domain, Settable } from "../../api/types.ts";
import { askFirst } from "../../components/dialog.tsx";
import { toast } from "../../components/toast.tsx";
import { go } from "../../state/route.ts";
import { STATUS_NAMES } from "../../text/words.ts";

export function changeDomain(fqdn: string, changes: Settable): Promise<Domain> {
  return api.patch(path`/domains/${fqdn}`, changes);
}

export async function checkNow(fqdn: string): Promise<Domain> {
  const { lookup, ...domain } = await api.post<Checked>(path`/check/${fqdn}`);
  if (lookup?.status === "indeterminate") toast(`${fqdn} could not be checked. ${lookup.message}`, "warn");
  else if (domain.unconfirmed) toast(`${fqdn} seems to have changed. The next run will confirm it.`, "warn");
  else toast(lookup ? `${fqdn}: ${STATUS_NAMES[lookup.status].toLowerCase()}.` : `${fqdn} was checked.`);
  return domain;
}

export function askToRemove(fqdn: string): void {
  askFirst({
    title: `Stop watching ${fqdn}?`,
    effect: "Its settings are deleted, and nobody is told when it drops or expires. Its events stay in the history.",
    action: "Stop watching",
    async run() {
      await api.delete(path`/domains/${fqdn}`);
      toast(`${fqdn} is no longer watched.`);
      go("#/domains");
    },
  });
}
