export const SCHEMA = `
table customer (name string, credit_limit int32, balance int32 derived, purchases references purchase[])
table purchase (is_shipped bool, total int32 derived, customer references customer, lines references line[])
table line (quantity int32, price int32, amount int32 derived, purchase references purchase, product references product)
table product (price int32, received int32, stock int32 derived, lines references line[])`;

/** The order-entry rules, with more members at the end of the same ruleset. */
export const credit = (more = "") => `
ruleset credit {
  before_commit on_insert(line) { price = product.price; }

  derive customer.balance = sum(purchase.is_shipped ? 0 : purchase.total);
  derive purchase.total = sum(line.amount);
  derive line.amount = quantity * price;
  derive product.stock = received - sum(line.quantity);

  within_limit: check(customer, balance <= credit_limit, \`\${name} is over the limit\`);
  in_stock: check(product, stock >= 0);
  ${more}
}`;

/** Kim, with a limit of 100, has bought 2 of a product at 10, of which 20 were received. */
export function seed({ db, Customer, Purchase, Line, Product }: Record<string, any>) {
  return db.transaction(() => {
    const kim = Customer.insert({ name: "Kim", credit_limit: 100 });
    const product = Product.insert({ price: 10, received: 20 });
    const purchase = Purchase.insert({ customer: kim });
    return { kim, product, purchase, line: Line.insert({ quantity: 2, purchase, product }) };
  });
}
