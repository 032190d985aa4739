import { taxRate } from "./tax.js";

export function formatPrice(cents) {
  return (cents / 100).toFixed(2) + " EUR";
}

/**
 * The sum of all lines, in cents.
 */
export function subtotal(order) {
  let sum = 0;
  for (const line of order.lines) {
    sum += line.price * line.count;
  }
  return sum;
}

/**
 * What the customer pays.
 */
export function total(order) {
  const net = subtotal(order);
  return net + net * taxRate(order.country);
}
