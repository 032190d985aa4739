import { taxRate } from "./tax.js";

/**
 * The sum of all lines, in cents.
 */
export function subtotal(order) {
  let sum = 0;
  for (const line of order.lines) {
    sum += line.price * line.quantity;
  }
  return sum;
}

/**
 * Shipping is free from 50 EUR.
 */
export function shipping(order) {
  return subtotal(order) >= 5000 ? 0 : 490;
}

/**
 * What the customer pays.
 */
export function total(order) {
  const net = subtotal(order) + shipping(order);
  return Math.round(net + net * taxRate(order.country));
}

export function formatPrice(cents) {
  return (cents / 100).toFixed(2) + " EUR";
}
