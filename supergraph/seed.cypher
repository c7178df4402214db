// A tea merchant that supplies cafés. Runs only when the database is empty.
UNWIND [
  { name: "Cloud Terrace", country: "Taiwan", teas: [
    { sku: "amber-oolong", name: "Amber Oolong", style: "OOLONG", price: 1800 },
    { sku: "winter-frost", name: "Winter Frost", style: "OOLONG", price: 2600 }
  ] },
  { name: "Heron Valley", country: "Japan", teas: [
    { sku: "spring-sencha", name: "Spring Sencha", style: "GREEN", price: 1400 },
    { sku: "roasted-twig", name: "Roasted Twig", style: "GREEN", price: 900 }
  ] },
  { name: "Monsoon Ridge", country: "India", teas: [
    { sku: "breakfast", name: "Ridge Breakfast", style: "BLACK", price: 1000 },
    { sku: "silver-tips", name: "Silver Tips", style: "WHITE", price: 3200 }
  ] }
] AS row
CREATE (garden:Garden { name: row.name, country: row.country })
FOREACH (properties IN row.teas | CREATE (garden)-[:GROWS]->(tea:Tea) SET tea = properties);

CREATE (:Customer { id: "copper-kettle", name: "The Copper Kettle" })
  -[:REFERRED]->(:Customer { id: "harbour-books", name: "Harbour Books & Café" })
  -[:REFERRED]->(:Customer { id: "platform-two", name: "Platform Two" });

// A line is a tea, the number of tins, and the price of one on that day.
UNWIND [
  { number: 1001, by: "copper-kettle", on: "2025-03-03", status: "SHIPPED", lines: [["breakfast", 6, 950], ["amber-oolong", 2, 1800]] },
  { number: 1002, by: "harbour-books", on: "2025-03-10", status: "SHIPPED", lines: [["spring-sencha", 3, 1400]] },
  { number: 1003, by: "platform-two", on: "2025-04-01", status: "SHIPPED", lines: [["breakfast", 12, 1000], ["roasted-twig", 2, 900]] },
  { number: 1004, by: "copper-kettle", on: "2025-04-14", status: "PLACED", lines: [["silver-tips", 1, 3200], ["amber-oolong", 3, 1800]] },
  { number: 1005, by: "harbour-books", on: "2025-04-15", status: "PLACED", lines: [["winter-frost", 2, 2600]] }
] AS row
MATCH (customer:Customer { id: row.by })
CREATE (customer)-[:PLACED]->(order:Order { number: row.number, placedOn: date(row.on), status: row.status })
WITH order, row
UNWIND row.lines AS line
MATCH (tea:Tea { sku: line[0] })
CREATE (order)-[:CONTAINS { tins: line[1], unitPrice: line[2] }]->(tea);
