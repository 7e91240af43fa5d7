import type { ComponentChildren } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Order, Plan } from "../plan/plan";
import { count, counted, money } from "./words";

const ITEMS_AT_FIRST = 25;

export function ShortList<T>({ items, children }: { items: T[]; children: (item: T) => ComponentChildren }) {
  const [limit, setLimit] = useState(ITEMS_AT_FIRST);
  return (
    <>
      <ul class="cards">
        {items.slice(0, limit).map((item, k) => (
          <li key={k}>{children(item)}</li>
        ))}
      </ul>
      {items.length > limit && (
        <button type="button" class="more" onClick={() => setLimit(4 * limit)}>
          Show more of the {count(items.length)}
        </button>
      )}
    </>
  );
}

export const costOf = (order: Order) => Number(order.facts.Cost ?? 0);

export function OrderLink({ order, onPick }: { order: Order; onPick: (order: Order) => void }) {
  return (
    <button type="button" class="link" onClick={() => onPick(order)}>
      {order.id}
    </button>
  );
}

/** What a planner must see first: broken rules, orders left out, and the late orders with their reasons. */
export function Attention({ plan, onPick }: { plan: Plan; onPick: (order: Order) => void }) {
  const late = useMemo(
    () => plan.orders.filter(order => order.status === "late").sort((a, b) => costOf(b) - costOf(a)),
    [plan],
  );
  const declined = plan.orders.filter(order => order.status === "declined");
  const { broken, violations } = plan.view;
  return (
    <div id="attention">
      {broken > 0 && (
        <>
          <h2 class="late">{counted(broken, "rule")} broken</h2>
          <ShortList items={violations}>
            {([id, message]) => {
              const order = plan.order(id);
              return (
                <>
                  {order && <OrderLink order={order} onPick={onPick} />}
                  <p>{message}</p>
                </>
              );
            }}
          </ShortList>
        </>
      )}
      <h2>{late.length === 0 ? "No order is late" : counted(late.length, "late order")}</h2>
      <ShortList items={late}>
        {order => (
          <>
            <p class="spread">
              <span>
                <OrderLink order={order} onPick={onPick} /> {order.facts.Product}
              </span>
              <span>
                <span class="late">{(order.lateness ?? 0) > 0 ? plan.latenessText(order.lateness ?? 0) : "late"}</span>,{" "}
                costs {money(costOf(order))}
              </span>
            </p>
            {/* Its first sentence says how late it is. */}
            <p class="quiet brief">{String(order.facts.Reason ?? "").replace(/^It ends .*? late\. /, "")}</p>
          </>
        )}
      </ShortList>
      {declined.length > 0 && (
        <>
          <h2>{counted(declined.length, "order")} declined</h2>
          <ShortList items={declined}>{order => `${order.id}, at a price of ${money(costOf(order))}`}</ShortList>
        </>
      )}
      <p class="quiet">Click a bar for its order's route and reasons.</p>
    </div>
  );
}
