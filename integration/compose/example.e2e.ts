import { testExample } from "../support/example.js";

testExample(() => process.env.GATEWAY_URL ?? "http://127.0.0.1:4000/graphql");
