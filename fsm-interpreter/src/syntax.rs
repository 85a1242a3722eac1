//! Looking at syntax.

use syn::Expr;

/// The expression without the parentheses, visible or not, around it.
pub fn plain(mut expr: &Expr) -> &Expr {
    while let Expr::Paren(syn::ExprParen { expr: inner, .. })
    | Expr::Group(syn::ExprGroup { expr: inner, .. }) = expr
    {
        expr = inner;
    }
    expr
}
