import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { api, download, withQuery } from "../../api/client.ts";
import type { Channel, Domain, DomainPage, Page } from "../../api/types.ts";
import { Button, LinkButton } from "../../components/button.tsx";
import { DialogForm, showDialog } from "../../components/dialog.tsx";
import { Check, Group } from "../../components/fields.tsx";
import { Filters, SearchFilter, SelectFilter, TagFilter } from "../../components/filters.tsx";
import { Card, View } from "../../components/layout.tsx";
import { Empty, Loaded } from "../../components/states.tsx";
import { type Load, useLoad } from "../../state/load.ts";
import { reloadOverview } from "../../state/overview.ts";
import { useRefresh } from "../../state/refresh.ts";
import { route, setFilters } from "../../state/route.ts";
import { useSelection } from "../../state/selection.ts";
import { useIsAdmin } from "../../state/session.ts";
import { count, number } from "../../text/numbers.ts";
import { PURPOSE_NAMES, STATUS_NAMES } from "../../text/words.ts";
import { channelName } from "../channels/badges.tsx";
import { BulkBar } from "./bulk.tsx";
import { DomainTable } from "./table.tsx";

const PAGE_SIZE = 50;

const PROBLEM_NAMES: Record<Domain["problems"][number] | "any", string> = {
  any: "Needs attention",
  findings: "Has findings",
  expiringCertificate: "Certificate expiring",
  checkFailing: "Could not check",
  renewalUnconfirmed: "Renewal unconfirmed",
  noChannel: "No channel",
};

const SORT_NAMES = {
  status: "By status",
  expires: "By expiry",
  drop: "By drop",
  checked: "By last check",
  added: "By date added",
};

export function DomainsView(): VNode {
  const { q, status, purpose, tag, problem, channel, paused, sort, order, cursor } = route.use().query;
  const filter = { q, status, purpose, tag, problem, channel, paused };
  const matching = withQuery("/domains", filter);
  const list = useLoad<DomainPage>(withQuery(matching, { sort, order, cursor, limit: PAGE_SIZE }));
  const channels = useLoad<Page<Channel>>("/channels").data?.items ?? [];
  const [isAdmin, selection] = [useIsAdmin(), useSelection()];
  useEffect(selection.clear, [matching]);
  useRefresh(() => refreshRows(list));

  const add = isAdmin && (
    <LinkButton kind="primary" icon="plus" href="#/add">
      Add domains
    </LinkButton>
  );
  const actions = (
    <>
      <Button icon="download" onClick={() => showDialog("Export", <ExportForm tag={tag} />)}>
        Export
      </Button>
      {add}
    </>
  );
  const empty =
    matching === "/domains" && !cursor ? (
      <Empty icon="globe" title="Nothing is watched yet" action={add} />
    ) : (
      <Empty icon="search" title="No domain matches">
        Try fewer filters, or another part of the name.
      </Empty>
    );

  return (
    <View title="Domains" actions={actions}>
      <Filters>
        <SearchFilter name="q" label="Search names and labels" />
        <SelectFilter name="status" label="Status" all="Any status" choices={Object.entries(STATUS_NAMES)} />
        <SelectFilter name="purpose" label="Purpose" all="Any purpose" choices={Object.entries(PURPOSE_NAMES)} />
        <TagFilter />
        <SelectFilter name="problem" label="Problems" all="Any health" choices={Object.entries(PROBLEM_NAMES)} />
        <SelectFilter
          name="paused"
          label="Paused"
          all="Any state"
          choices={Object.entries({ false: "Active", true: "Paused" })}
        />
        {channel && (
          <SelectFilter
            name="channel"
            label="Channel"
            all="Any channel"
            choices={channels.map((each) => [each.id, channelName(each)])}
          />
        )}
        <SelectFilter name="sort" label="Sort" all="By name" choices={Object.entries(SORT_NAMES)} />
      </Filters>
      <Card flush>
        <Loaded from={list}>
          {(page) => (
            <>
              {page.items.length === 0 ? (
                empty
              ) : (
                <DomainTable
                  domains={page.items}
                  channels={channels}
                  selection={isAdmin ? selection : undefined}
                  changed={(domain) => replaceRows(list, [domain])}
                />
              )}
              {(page.items.length > 0 || cursor) && <Pager page={page} cursor={cursor} />}
            </>
          )}
        </Loaded>
      </Card>
      {selection.names.size > 0 && (
        <BulkBar
          selection={selection}
          matching={cursor || list.data?.nextCursor ? matching : null}
          channels={channels}
          changed={list.reload}
        />
      )}
    </View>
  );
}

function replaceRows(list: Load<DomainPage>, fresh: Domain[]) {
  const byName = new Map(fresh.map((domain) => [domain.fqdn, domain]));
  list.update((page) => ({ ...page, items: page.items.map((domain) => byName.get(domain.fqdn) ?? domain) }));
}

/** Asks for the rows by name. The list's own query may read the whole watchlist, so it is never repeated unasked. */
async function refreshRows(list: Load<DomainPage>) {
  const names = list.data?.items.map(({ fqdn }) => fqdn).join();
  if (!names) return;
  // The shell says so when the overview cannot be had either.
  const fresh = await api.get<DomainPage>(withQuery("/domains", { names })).catch(reloadOverview);
  if (fresh) replaceRows(list, fresh.items);
}

function Pager({ page: { items, total, nextCursor }, cursor }: { page: DomainPage; cursor?: string }) {
  // A cursor leads only forwards. After a reload the way back is unknown, and leads to the first page.
  const before = useRef(new Map<string, string | undefined>()).current;
  function turn(to: string | undefined) {
    setFilters({ cursor: to });
    scrollTo(0, 0);
  }
  function next() {
    if (!nextCursor || nextCursor === cursor) return;
    before.set(nextCursor, cursor);
    turn(nextCursor);
  }
  return (
    <div class="list-foot">
      <span class="muted" role="status">
        {total === null
          ? `${count(items.length, "domain")} on this page`
          : total === items.length
            ? count(total, "domain")
            : `${number(items.length)} of ${count(total, "domain")}`}
      </span>
      {(cursor || nextCursor) && (
        <div class="row">
          <Button icon="left" disabled={!cursor} onClick={() => turn(before.get(cursor ?? ""))}>
            {cursor && !before.has(cursor) ? "First" : "Previous"}
          </Button>
          <Button icon="right" disabled={!nextCursor} onClick={next}>
            Next
          </Button>
        </div>
      )}
    </div>
  );
}

function ExportForm({ tag }: { tag?: string }) {
  return (
    <DialogForm
      action="Download"
      submit={({ text }) => download(withQuery("/domains/export", { format: text("format"), tag }))}
    >
      <p>{tag ? `Every domain with the tag ${tag}` : "The whole watchlist"}, in a file that can be imported again.</p>
      <Group label="Format">
        <Check type="radio" name="format" value="csv" label="CSV" help="For a spreadsheet." initial />
        <Check type="radio" name="format" value="json" label="JSON" help="For a backup or a script." />
      </Group>
    </DialogForm>
  );
}
