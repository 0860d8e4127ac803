// Who may use a view. PostgreSQL forgets this when the view is dropped, so a migration reads and restores it.
import type { Session } from "./session.js";

/** Role names are quoted for use in a statement. */
export interface Access {
  readonly owner: string;
  readonly grants: readonly {
    readonly role: string;
    readonly privilege: string;
    /** `null` for the whole view. */
    readonly column: string | null;
    readonly isGrantable: boolean;
  }[];
}

/** @returns `undefined` if there is no such view */
export async function readAccess(session: Session, view: string): Promise<Access | undefined> {
  const [access] = await session.query<Access>(
    `select relowner::regrole::text as owner, array(
        select json_build_object(
          'role', case grantee when 0 then 'public' else grantee::regrole::text end,
          'privilege', privilege_type, 'column', name, 'isGrantable', is_grantable)
        from (
          select null as name, coalesce(relacl, acldefault('r', relowner)) as acl
          union all select attname::text, attacl from pg_attribute where attrelid = c.oid
        ) lists, aclexplode(acl)
      ) as grants
      from pg_class c where oid = to_regclass($1)`,
    [view],
  );
  return access;
}

/**
 * Gives a new view exactly the access that an old one had.
 * @param columns for each column of the old view that is still there, its quoted name in the new one
 */
export async function restoreAccess(
  session: Session,
  view: string,
  { owner, grants }: Access,
  columns: ReadonlyMap<string, string>,
): Promise<void> {
  await session.query(`alter view ${view} owner to ${owner}`);
  // Default privileges may have granted what somebody had revoked from the old view.
  const roles = new Set((await readAccess(session, view))!.grants.map(({ role }) => role));
  const statements = [...roles].map((role) => `revoke all on ${view} from ${role}`);
  for (const { role, privilege, column, isGrantable } of grants) {
    if (column !== null && !columns.has(column)) continue;
    const what = column === null ? privilege : `${privilege} (${columns.get(column)})`;
    statements.push(`grant ${what} on ${view} to ${role}${isGrantable ? " with grant option" : ""}`);
  }
  await session.query(statements.join("; "));
}
