import { Field, Form, Options, TimeField, type Values } from "../forms";
import type { RushOrder } from "../types";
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

export function RushOrderForm({ scenario }: { scenario: Scenario }) {
  const { plan, info } = scenario;
  const add = (order: RushOrder) => scenario.change({ orders: [...info.changes.orders, order] });
  return (
    <Form actions={{ "Add the order": values => add(orderOf(values)) }}>
      <Field label="Order">
        <input name="order" required />
      </Field>
      {info.products.length > 0 ? (
        <>
          <Field label="Product">
            <select name="product">
              <Options names={info.products} />
            </select>
          </Field>
          <Field label="Quantity">
            <input name="quantity" type="number" min={0} step="any" required />
          </Field>
        </>
      ) : (
        <Field label="With the route of">
          <select name="like">
            <Options names={plan.orders.map(order => order.id)} />
          </select>
        </Field>
      )}
      <TimeField plan={plan} label="Wanted by" name="due" isOptional />
      <Field label={`Late cost per ${plan.axis.isDated ? "hour" : "unit of time"}`}>
        <input name="tardiness" type="number" min={0} step="any" placeholder="the usual" />
      </Field>
    </Form>
  );
}
