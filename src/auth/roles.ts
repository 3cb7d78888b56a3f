export const USER_ROLES = ["admin", "viewer"] as const;
export const ROLES = [...USER_ROLES, "feed"] as const;

export type UserRole = (typeof USER_ROLES)[number];
export type Role = (typeof ROLES)[number];

/** The least that a route asks of its caller. */
export type Access = Role | "public";

const RANK: Record<Access, number> = { public: 0, feed: 1, viewer: 2, admin: 3 };

export function isAccess(value: unknown): value is Access {
  return typeof value === "string" && Object.hasOwn(RANK, value);
}

export function allows(role: Role, access: Access): boolean {
  return RANK[role] >= RANK[access];
}

export function lesserRole(one: Role, other: Role): Role {
  return allows(one, other) ? other : one;
}
