import { authorizationOf, fallbackSecretOf, signToken } from "../../dev/tokens.js";
import { readSupergraph } from "../../project/supergraph.js";
import { objectOf } from "../arguments.js";

export async function token(path: string, flags: { claims?: string; expiresIn: string }): Promise<void> {
  const claims = objectOf(flags.claims, "--claims") ?? {};
  const supergraph = readSupergraph(path);
  const authorization = await authorizationOf(supergraph, fallbackSecretOf(supergraph.folder));
  console.log(await signToken(authorization, claims, flags.expiresIn));
}
