import {
  GraphQLFloat,
  GraphQLInputObjectType,
  GraphQLInt,
  GraphQLNonNull,
  GraphQLObjectType,
  GraphQLString,
} from "graphql";
import { int, types, type Point as DriverPoint } from "neo4j-driver";

const FLOAT = new GraphQLNonNull(GraphQLFloat);
const SYSTEMS: Readonly<Record<number, string>> = {
  4326: "wgs-84",
  4979: "wgs-84-3d",
  7203: "cartesian",
  9157: "cartesian-3d",
};

export interface PointTypes {
  readonly output: GraphQLObjectType;
  readonly input: GraphQLInputObjectType;
  readonly distance: GraphQLInputObjectType;
}

function pointTypes(name: string, description: string, [first, second, third]: [string, string, string]): PointTypes {
  const axes = { [first]: { type: FLOAT }, [second]: { type: FLOAT }, [third]: { type: GraphQLFloat } };
  const system = { crs: { type: new GraphQLNonNull(GraphQLString) }, srid: { type: new GraphQLNonNull(GraphQLInt) } };
  const input = new GraphQLInputObjectType({ name: `${name}Input`, description, fields: axes });
  return {
    input,
    output: new GraphQLObjectType({ name, description, fields: { ...axes, ...system } }),
    distance: new GraphQLInputObjectType({
      name: `${name}Distance`,
      description: "A point and a distance from it: in metres on the globe, else in the units of the axes.",
      fields: { point: { type: new GraphQLNonNull(input) }, distance: { type: FLOAT } },
    }),
  };
}

/** Each schema makes its own, since it gives their fields resolvers. */
export function makePointTypes(): Record<"Point" | "CartesianPoint", PointTypes> {
  return {
    Point: pointTypes("Point", "A place on the globe, in WGS 84.", ["longitude", "latitude", "height"]),
    CartesianPoint: pointTypes("CartesianPoint", "A point in a plane or in space.", ["x", "y", "z"]),
  };
}

export type PointInput =
  { longitude: number; latitude: number; height?: number | null } | { x: number; y: number; z?: number | null };

/** The driver's point, or the reason why there is none. */
export function toPoint(input: PointInput): DriverPoint | string {
  if (!Object.values(input).every((axis) => Number.isFinite(axis ?? 0))) return "a coordinate must be finite.";
  if ("x" in input) return new types.Point(int(input.z == null ? 7203 : 9157), input.x, input.y, input.z ?? undefined);
  if (Math.abs(input.latitude) > 90) return `a latitude lies between -90 and 90, and ${input.latitude} does not.`;
  return new types.Point(
    int(input.height == null ? 4326 : 4979),
    input.longitude,
    input.latitude,
    input.height ?? undefined,
  );
}

export function pointToJson({ x, y, z, srid: id }: DriverPoint): Record<string, unknown> {
  const srid = Number(id);
  const crs = SYSTEMS[srid];
  return crs?.startsWith("wgs")
    ? { longitude: x, latitude: y, height: z ?? null, crs, srid }
    : { x, y, z: z ?? null, crs, srid };
}
