import { useState } from "preact/hooks";
import { ShortList } from "../../ui/Attention";
import { counted, money, signedMoney } from "../../ui/words";
import { ask } from "../api";
import { Field, Form, Options, TimeField, type Values } from "../forms";
import type { Offer, Promised, RushOrder } from "../types";
import type { Scenario } from "./useScenario";

function orderOf(values: Values): RushOrder {
  const number = (name: string) => (values(name) ? Number(values(name)) : null);
  return {
    order: values("order"),
    product: values("product") || null,
    quantity: number("quantity"),
    like: values("like") || null,
    due: values("due").replace("T", " ") || null,
    tardiness: number("tardiness"),
  };
}

function OfferCard({ title, offer, scenario }: { title: string; offer: Offer; scenario: Scenario }) {
  const { endsAt, extraCost, moved, delays, booking } = offer;
  const cost = extraCost === 0 ? "the same" : `${money(Math.abs(extraCost))} ${extraCost > 0 ? "more" : "less"}`;
  return (
    <li>
      <p class="quiet">{title}</p>
      <p class="figure">{endsAt}</p>
      <p>
        {moved === 0 ? "Nothing moves" : `It moves ${counted(moved, "operation")}`},{" "}
        {delays.length === 0 ? "no order ends later" : <b class="late">delays {counted(delays.length, "order")}</b>},
        and the rest of the plan costs {cost}.
      </p>
      <Form actions={{ "Book this date": () => scenario.edit("POST", "orders", booking) }} />
      <ShortList items={delays}>
        {delay => (
          <>
            <p class="spread">
              <b>{delay.job}</b>
              <span>{signedMoney(delay.extraCost)}</span>
            </p>
            <p class="quiet">
              Ends {delay.endsAt}, {delay.lateness ? `${delay.lateness} late` : "which is not late"}
            </p>
          </>
        )}
      </ShortList>
    </li>
  );
}

function Offers({ answer, scenario }: { answer: Promised; scenario: Scenario }) {
  const { earliest, inGaps, wanted, isWantedKept, shortages } = answer;
  const lacking = shortages.map(one => `${one.amount} of ${one.material}`).join(", ");
  const offers: [title: string, offer: Offer | null][] = [
    [isWantedKept ? "The wanted date can be kept" : "The wanted date cannot be kept; the nearest is", wanted],
    ["The earliest date that delays no other order", earliest],
    ["The earliest date if nothing moves", inGaps?.endsAt === earliest?.endsAt ? null : inGaps],
  ];
  return (
    <div id="promise" role="status" ref={box => box?.scrollIntoView({ block: "nearest" })}>
      {lacking && <p class="late">There is no date: the stock and all deliveries lack {lacking}.</p>}
      {!lacking && !earliest && <p class="late">No date was found that makes no other order later.</p>}
      <ul class="cards">
        {offers.map(([title, offer]) => offer && <OfferCard key={title} {...{ title, offer, scenario }} />)}
      </ul>
    </div>
  );
}

/** A promise holds only for the revision that it was made on. */
export function RushOrderForm({ scenario }: { scenario: Scenario }) {
  const { plan, info, path, at } = scenario;
  const [promised, setPromised] = useState<{ at: string; answer: Promised }>();
  const promise = async (values: Values) => {
    setPromised(undefined);
    setPromised({ at, answer: await ask<Promised>("POST", `${path}/promises?${at}`, { body: orderOf(values) }) });
  };
  const add = (values: Values) => scenario.change({ orders: [...info.changes.orders, orderOf(values)] });
  return (
    <>
      <Form actions={{ "Get a promise": promise, "Add it unplanned": add }}>
        <Field label="Order">
          <input name="order" required />
        </Field>
        {info.products.length > 0 ? (
          <div class="pair">
            <Field label="Product">
              <select name="product">
                <Options names={info.products} />
              </select>
            </Field>
            <Field label="Quantity">
              <input name="quantity" type="number" min={0} step="any" required />
            </Field>
          </div>
        ) : (
          <Field label="With the route of">
            <select name="like">
              <Options names={plan.orders.map(order => order.id)} />
            </select>
          </Field>
        )}
        <TimeField plan={plan} label="Wanted by, if there is a date" name="due" isOptional />
        <Field label={`Late cost per ${plan.axis.isDated ? "hour" : "unit of time"}`}>
          <input name="tardiness" type="number" min={0} step="any" placeholder="the usual" />
        </Field>
      </Form>
      {promised?.at === at && <Offers answer={promised.answer} scenario={scenario} />}
    </>
  );
}
